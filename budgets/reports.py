"""The presentation of a result, by procedure. The apps above this one add theirs when they start."""

from collections.abc import Callable
from typing import Any

from budgets.dkd33.report import Dkd33Report
from budgets.iso376.report import Iso376Report
from budgets.iso7500.report import Iso7500Report
from budgets.sinusoidal.report import SinusoidalReport

REPORTS: dict[str, Callable[[dict[str, Any], Any], Any]] = {
    "dkd-r-3-3": Dkd33Report,
    "iso-376": Iso376Report,
    "iso-7500-1": Iso7500Report,
    "sinusoidal": SinusoidalReport,
}


def report_of(document: dict[str, Any], result: Any) -> Any:
    return REPORTS[document["procedure"]](document, result)
