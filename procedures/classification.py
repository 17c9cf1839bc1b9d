"""This module reports the classes and their ranges, for ISO 376 and ISO 7500-1."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import Report
from budgets.section import Fact, Section
from calibrations.verdict import Verdict
from laboratory.tabular import Cell, Column, Table
from laboratory.wording import enumerated, shown

DECISION_RULE = _(
    "Decision rule: simple acceptance. The measured values are compared with the limits of each class, "
    "without their uncertainty."
)


def class_section(
    report: Report, criteria: Mapping[str, StrOrPromise], rule: list[StrOrPromise], facts: Sequence[Fact] = ()
) -> Section:
    """Report the range in which each class holds, and which of the `criteria` end it."""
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
    title = _("Classification")
    return Section("classification", title, facts, table=Table(title, columns), notes=rule)


def class_column(report: Report) -> Column:
    return Column(_("Class"), "", "", [name and shown(name) for name in report.column("best_class")])


def best_class(report: Report) -> StrOrPromise:
    best = next((each for each in report.result["classes"] if each["lowest_force"]), None)
    if best is None:
        return _("Not met")
    return f"{shown(best['name'])} ({report.between(best['lowest_force'], report.result['highest_force'])})"


def classes_reached(report: Report) -> list[dict[str, Any]]:
    """Return the best class, and each worse one that reaches further down. The last has the widest range."""
    names = dict.fromkeys(filter(None, reversed(report.column("best_class"))))
    return [each for each in report.result["classes"] if each["name"] in names]


def judged_class(report: Report) -> dict[str, Any]:
    """Return the class reached over the widest range, or the last class if all were missed."""
    return dict((classes_reached(report) or report.result["classes"])[-1])


def class_name(name: str) -> StrOrPromise:
    return format_lazy(_("Class {name}"), name=shown(name))


def class_verdict(report: Report) -> tuple[StrOrPromise, list[StrOrPromise]]:
    """Word the verdict by the class that holds at all steps, and list the classes that hold at fewer."""
    reached, top = classes_reached(report), report.result["highest_force"]
    wording = (
        class_name(reached.pop()["name"]) if report.verdict == Verdict.CLASSIFIED else report.verdict.label
    )
    return wording, [
        format_lazy("{}: {}", class_name(each["name"]), report.between(each["lowest_force"], top))
        for each in reached
    ]


def class_rule(
    report: Report, limits_pct: Mapping[str, Any], symbols: Mapping[str, str]
) -> list[StrOrPromise]:
    """State the judged class's limits for the criteria that `symbols` names, and the decision rule."""
    name = judged_class(report)["name"]
    limits = (
        f"{symbol}\u00a0≤\u00a0{shown(limits_pct[name][key])}\u00a0%" for key, symbol in symbols.items()
    )
    sentence = format_lazy(_("Limits of class {name}: {limits}."), name=shown(name), limits="; ".join(limits))
    return [sentence, DECISION_RULE]
