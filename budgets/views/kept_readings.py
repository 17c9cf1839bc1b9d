"""The button that keeps a marked reading, on the pages that have no autosave."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from calibrations.services.calibrations import RUNS
from calibrations.services.kept_readings import keep_reading
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version


@require_POST
def keep(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(RUNS, pk=pk)
    run.version = seen_version(request)
    with refusals_as_messages(request):
        keep_reading(actor(request), run, request.POST.get("field", ""), request.POST.get("reason", ""))
    return redirect(run.calibration)
