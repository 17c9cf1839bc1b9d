"""The results of machine studies as tables and statements."""

from traceability.reports.budget import BudgetReport, DeadweightReport
from traceability.reports.cmc import CmcReport
from traceability.reports.comparison import ComparisonReport

MACHINE_REPORTS = {
    "deadweight": DeadweightReport,
    "machine-budget": BudgetReport,
    "machine-cmc": CmcReport,
    "machine-comparison": ComparisonReport,
}
