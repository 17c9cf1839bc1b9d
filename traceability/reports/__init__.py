"""This package turns the results of machine studies into tables and statements."""

from typing import Any

from traceability.reports.budget import BudgetReport, DeadweightReport
from traceability.reports.cmc import CmcReport
from traceability.reports.comparison import ComparisonReport
from traceability.reports.machine import MachineReport

MACHINE_REPORTS: dict[str, type[MachineReport]] = {
    "deadweight": DeadweightReport,
    "machine-budget": BudgetReport,
    "machine-cmc": CmcReport,
    "machine-comparison": ComparisonReport,
}


def report_of(document: dict[str, Any], result: Any) -> MachineReport:
    return MACHINE_REPORTS[document["procedure"]](document, result)
