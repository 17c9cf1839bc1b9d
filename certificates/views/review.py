"""The review page shows all that a quality manager decides on, and takes the decision."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from budgets.editions import Comparison, compare_editions
from budgets.models import Budget
from calibrations.models import Calibration, Status
from certificates.content import content_of
from certificates.forms import IssueForm, ReturnForm
from certificates.services import review
from certificates.services.readiness import readiness
from certificates.statement import ChangedRecord, changed_records, statement_of
from certificates.views.calibration import CALIBRATIONS, readiness_context
from laboratory.errors import require
from laboratory.models import Laboratory
from laboratory.views.service_calls import actor, record_as_seen, submit_decision


def page(request: HttpRequest, pk: int, **forms: Any) -> HttpResponse:
    calibration = get_object_or_404(CALIBRATIONS, pk=pk)
    if calibration.status != Status.SUBMITTED:
        return redirect(calibration)
    state = readiness(calibration)
    content = content_of(calibration, state.budgets) if state.evaluated else None
    drifted = review.changed_since_submission(calibration, content) if content else []
    context = readiness_context(calibration, state)
    context |= {
        "runs": [each | {"edition": _latest_edition(each["budget"])} for each in context["runs"]],
        "warnings": state.warnings,
        "ready": context["ready"] and not drifted,
        "drifted": drifted,
        "comparisons": _comparisons(calibration),
        "last_return": calibration.reviews.filter(action=Status.RETURNED).last(),
        "took_part": review.took_part(actor(request), calibration),
        "four_eyes": Laboratory.current().four_eyes,
        "issue_form": IssueForm(),
        "return_form": ReturnForm(),
    }
    return render(request, "certificates/review.html", context | forms)


def _latest_edition(budget: Budget | None) -> Comparison | None:
    """Compare a result that was submitted before an upgrade with what the latest rulings would give."""
    if budget and budget.result and budget.has_earlier_rulings:
        return compare_editions(budget.document, budget.result, budget.run.direction)
    return None


def _comparisons(calibration: Calibration) -> list[tuple[str, list[ChangedRecord]]]:
    latest, *earlier = review.submissions(calibration)
    before = {_("Changes since the last review"): each.statement for each in earlier}
    if correction := getattr(calibration, "correction", None):
        title = _("Differences from %(number)s") % {"number": correction.certificate}
        before[title] = statement_of(correction.certificate.content)
    return [(title, changed_records(statement, latest.statement)) for title, statement in before.items()]


@require_POST
def return_for_rework(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(request, pk, "return_form", ReturnForm(request.POST), review.return_for_rework)


@require_POST
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(request, pk, "issue_form", IssueForm(request.POST), review.issue)


def _decide(request: HttpRequest, pk: int, name: str, form: Any, service: Callable[..., Any]) -> HttpResponse:
    require(actor(request).may_issue)
    calibration = record_as_seen(request, CALIBRATIONS, pk)
    if submit_decision(request, form, service, calibration):
        return redirect(calibration)
    return page(request, pk, **{name: form})
