"""These views serve drafts, and the files of issued certificates."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST

from calibrations.models import Calibration
from certificates.models import Certificate, Draft
from certificates.services import files
from laboratory.downloads import file_response
from laboratory.errors import Conflict
from laboratory.views.service_calls import actor, refusals_as_messages


def certificate_file(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    with refusals_as_messages(request):
        return file_response(*files.certificate_file(certificate, kind))
    return redirect(certificate)


@require_POST
def request_draft(request: HttpRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    with refusals_as_messages(request):
        return redirect("draft", files.request_draft(actor(request), calibration).pk)
    return redirect(calibration)


@require_POST
def embed_draft(request: HttpRequest, pk: int) -> HttpResponse:
    """Start the draft that the review page asks for when it opens."""
    calibration = get_object_or_404(Calibration, pk=pk)
    try:
        return embedded_draft(request, files.request_draft(actor(request), calibration).pk)
    except Conflict as conflict:
        return render(request, "certificates/embedded_draft.html", {"refusal": conflict})


def embedded_draft(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a draft's part of the review page, which polls this view until the draft is done."""
    record = get_object_or_404(Draft.objects.select_related("job").defer("content", "pdf"), pk=pk)
    return render(request, "certificates/embedded_draft.html", {"draft": record})


@xframe_options_sameorigin
def draft(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a draft's progress, or its PDF once that is ready."""
    record = get_object_or_404(Draft.objects.select_related("job"), pk=pk)
    if record.pdf is None:
        return render(request, "certificates/draft.html", {"draft": record})
    return file_response(*files.draft_file(record), inline=True)
