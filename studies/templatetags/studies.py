"""These tags show studies, coefficients and checks on the pages of other apps."""

from typing import Any

from django import template

from budgets.models import Budget
from calibrations.models import InstrumentType
from certificates.models import Certificate
from forcemath.monte_carlo.budgets import STEP_INPUTS
from studies import labels
from studies.check_report import CheckReport
from studies.forms.records import CheckForm
from studies.models import Study
from studies.report import StudyReport
from studies.starting_run import StartingRun

register = template.Library()


@register.filter
def starting_runs(certificate: Certificate) -> list[StartingRun]:
    return StartingRun.all_in(certificate)


@register.filter
def complete_result(study: Study) -> str:
    return StudyReport(study.document, study.result).complete


@register.filter
def can_be_checked(budget: Budget) -> bool:
    return bool(budget.result and budget.result["procedure"] in STEP_INPUTS)


@register.filter
def effects_left(kind: InstrumentType) -> list[tuple[str, Any]]:
    taken = set(kind.effect_coefficients.values_list("effect", flat=True))
    return [(name, label) for name, label in labels.EFFECTS.items() if name not in taken]


@register.simple_tag
def latest_check(subject: Study | Budget, index: int | str = "") -> dict[str, Any]:
    """Return the latest check with its report and form. `index` is the page's step, or "" for none."""
    check = subject.checks.select_related("job").first()
    step = index if isinstance(index, int) else None
    report = CheckReport(check, step) if check and check.result and check.current else None
    return {"check": check, "report": report, "form": CheckForm(instance=check)}
