"""This view handles the quality manager's buttons that decline a run's floor and apply it again."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calibrations.services.calibrations import RUNS
from certificates.services import floor
from laboratory.views.service_calls import actor, record_as_seen, refusals_as_messages


@require_POST
def decide(request: HttpRequest, pk: int, declined: bool) -> HttpResponse:
    run = record_as_seen(request, RUNS, pk)
    with refusals_as_messages(request):
        if declined:
            floor.decline_floor(actor(request), run, request.POST.get("reason", "").replace("\0", "")[:2000])
        else:
            floor.apply_floor(actor(request), run)
        messages.success(request, _("The decision is recorded. The technician evaluates the run again."))
    return redirect(run.calibration)
