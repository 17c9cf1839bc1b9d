"""The table of classes by range, for ISO 376 and ISO 7500-1."""

from collections.abc import Mapping
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import Report
from laboratory.tabular import Cell, Column, Table
from laboratory.wording import enumerated, shown


def class_table(report: Report, criteria: Mapping[str, StrOrPromise]) -> Table:
    classes, top = report.result["classes"], report.result["highest_force"]

    def limit(each: dict[str, Any]) -> Cell:
        if not (names := [criteria[name] for name in each["limited_by"]]):
            return _("the lowest step measured")
        listed = enumerated(names)
        if each["failing_force"] is None:
            return listed
        at = f"{shown(each['failing_force'])} {report.force_unit}"
        return format_lazy(_("{criteria} at {step}"), criteria=listed, step=at)

    ranges = [
        report.between(each["lowest_force"], top) if each["lowest_force"] else _("Not met")
        for each in classes
    ]
    columns = [
        Column(_("Class"), "", "", [shown(each["name"]) for each in classes]),
        Column(_("Range"), "", "", ranges),
        Column(_("Limited by"), "", "", [limit(each) for each in classes]),
    ]
    return Table(_("Classification"), columns)


def class_column(report: Report) -> Column:
    return Column(_("Class"), "", "", [name and shown(name) for name in report.column("best_class")])


def best_class(report: Report) -> StrOrPromise:
    best = next((each for each in report.result["classes"] if each["lowest_force"]), None)
    if best is None:
        return _("Not met")
    return f"{shown(best['name'])} ({report.between(best['lowest_force'], report.result['highest_force'])})"
