from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from laboratory.models import Job
from laboratory.services import jobs
from laboratory.views.service_calls import actor, refusals_as_messages


def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a job's progress to the page that polls it, and reload that page when the job has ended."""
    job = get_object_or_404(Job, pk=pk)
    if not job.pending:
        return HttpResponseClientRefresh()
    return render(request, "parts/job_progress.html", {"job": job})


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request):
        jobs.retry(actor(request), get_object_or_404(Job, pk=pk))
    back = request.POST.get("next", "")
    is_local = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_local else "dashboard")
