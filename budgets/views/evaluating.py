"""This module handles the button that evaluates a run, on whichever page its readings are entered."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from budgets import services
from calibrations.models import Run
from laboratory.views.service_calls import actor, refusals_as_messages


def evaluate_run(request: HttpRequest, run: Run) -> HttpResponse:
    with refusals_as_messages(request):
        try:
            services.request_budget(actor(request), run)
        except ValidationError:
            return redirect(f"{run.get_absolute_url()}?check")
    return redirect(run.calibration)
