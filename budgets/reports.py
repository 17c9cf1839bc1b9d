"""The presentation of a result, by procedure. The apps above this one add theirs when they start."""

from collections.abc import Callable
from typing import Any

from budgets.dkd33.report import Report

REPORTS: dict[str, Callable[[dict[str, Any], Any], Any]] = {"dkd-r-3-3": Report}


def report_of(document: dict[str, Any], result: Any) -> Any:
    return REPORTS[document["procedure"]](document, result)
