"""This module turns a budget of any procedure into the sheets of an export, by way of its report."""

from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from budgets.models import Budget
from budgets.report import Report
from budgets.section import ReportSummary
from budgets.services import is_current
from laboratory.exports import Block, Sheet
from laboratory.exports.content import Value
from laboratory.wording import SEVERITIES, finding_text


def sheets_of(budget: Budget, report: Report) -> list[Sheet]:
    overview = [
        Block(_origin(budget, report), title=str(budget.run)),
        Block(report.summary(), title=_("Summary")),
        *(Block(each.all_facts, title=each.title) for each in report.sections if each.all_facts),
    ]
    if findings := findings_of(report):
        overview.append(Block(findings, title=_("Findings")))
    steps = [block for index in range(len(report.steps)) for block in _step(report, index)]
    return [
        Sheet(_("Summary"), overview),
        *(Sheet(table.title, [Block.of(table)]) for table in report.tables()),
        Sheet(_("Budget of each step"), steps),
    ]


def _origin(budget: Budget, report: Report) -> list[tuple[str, Value]]:
    calibration = budget.run.calibration
    lines: list[tuple[str, Value]] = [
        (_("Calibration"), str(calibration)),
        (_("Customer"), str(calibration.customer)),
        (_("Type"), str(calibration.instrument.type)),
        (_("Serial number"), calibration.instrument.serial),
        (_("Guideline"), report.guideline),
        (_("Edition of the rulings"), str(report.result["rulings"])),
        (_("Evaluated on"), timezone.localdate(budget.created_at)),
        (_("Evaluated by"), f"Forcelab {budget.engine_version}"),
    ]
    if not is_current(budget):
        outdated = _("The run has changed since this evaluation. These figures are no longer its result.")
        lines.insert(0, (_("Warning"), outdated))
    return lines


def findings_of(report: ReportSummary) -> list[tuple[StrOrPromise, str]]:
    return [(SEVERITIES[each["severity"]], finding_text(each)) for each in report.result["findings"]]


def _step(report: Report, index: int) -> list[Block]:
    total = report.step_total(index)
    labels = {
        "standard": _("Combined standard uncertainty"),
        "calculated": _("Expanded uncertainty") + ", k = 2",
        "cmc": "CMC",
        "floor": report.floor_label,
        "stated": _("Stated uncertainty"),
    }
    lines = [(label, total[key], total["unit"]) for key, label in labels.items() if total[key]]
    notes = [(_("Note"), note) for note in total["notes"]]
    return [
        Block.of(report.step_budget(index)),
        Block([*lines, (_("Complete result"), total["complete"]), *notes, *report.step_inputs(index)]),
    ]
