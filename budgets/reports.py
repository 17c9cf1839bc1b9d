"""The presentation of a result, by procedure. A new procedure adds one entry."""

from typing import Any

from budgets.dkd33.report import Report

REPORTS = {"dkd-r-3-3": Report}


def report_of(document: dict[str, Any], result: Any) -> Report:
    return REPORTS[document["procedure"]](document, result)
