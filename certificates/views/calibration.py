"""A calibration's own page: its results, what is still missing, and the next step of its review."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from budgets import services as budgets
from budgets.places import in_calibration, in_run
from budgets.reports import report_of
from calibrations.models import Calibration, Status
from certificates.forms import IssueForm, ReturnForm
from certificates.services import review
from certificates.services.readiness import RunState, readiness
from laboratory.models import Laboratory
from laboratory.views.generic import actor, refusals_as_messages, seen_version

CALIBRATIONS = Calibration.objects.select_related("instrument__type", "customer", "amplifier", "technician")


def page(request: HttpRequest, pk: int, **forms: Any) -> HttpResponse:
    calibration = get_object_or_404(CALIBRATIONS, pk=pk)
    state, issued = readiness(calibration), calibration.status == Status.ISSUED
    runs = [_run_context(each) for each in state.runs]
    context = {
        "calibration": calibration,
        "editable": calibration.editable and actor(request).may_calibrate,
        "runs": runs,
        "evaluated": state.evaluated,
        "ready": not state.all_problems(),
        "missing": [] if issued else in_calibration(calibration, state.problems),
        "missing_in_runs": []
        if issued
        else [(each.run, in_run(each.run, each.problems)) for each in state.runs if each.problems],
        "next_run": next((each for each in runs if not each["budget"]), None),
        "reviews": list(calibration.reviews.select_related("by")),
        "certificate": calibration.certificates.select_related("job").defer("content").first(),
        "own_work": review.took_part(actor(request), calibration) and Laboratory.current().four_eyes,
        "issue_form": IssueForm(),
        "return_form": ReturnForm(),
    }
    return render(request, "certificates/calibration.html", context | forms)


def _run_context(state: RunState) -> dict[str, Any]:
    budget = state.budget
    return {
        "run": state.run,
        "budget": budget,
        "report": report_of(budget.document, budget.result) if budget and state.evaluated else None,
        "complete": budget is not None or not budgets.problems(state.run),
        "stale": budget is None and state.run.budgets.exists(),
    }


def _as_seen(request: HttpRequest, pk: int) -> Calibration:
    calibration = get_object_or_404(CALIBRATIONS, pk=pk)
    calibration.version = seen_version(request)
    return calibration


@require_POST
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    calibration = _as_seen(request, pk)
    with refusals_as_messages(request):
        review.submit(actor(request), calibration)
        messages.success(request, _("Submitted for review."))
    return redirect(calibration)


@require_POST
def return_for_rework(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(request, pk, "return_form", ReturnForm(request.POST), review.return_for_rework)


@require_POST
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(request, pk, "issue_form", IssueForm(request.POST), review.issue)


def _decide(request: HttpRequest, pk: int, name: str, form: Any, service: Callable[..., Any]) -> HttpResponse:
    calibration = _as_seen(request, pk)
    if form.is_valid():
        with refusals_as_messages(request):
            try:
                service(actor(request), calibration, **form.cleaned_data)
                return redirect(calibration)
            except ValidationError as error:
                form.refuse(error)
    return page(request, pk, **{name: form})
