"""This module compares a result of an earlier edition of the rulings with what the latest would state."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

import forcemath
from budgets.report import Report, report_of
from calibrations.setup import SETUPS
from calibrations.verdict import Verdict
from laboratory.tabular import Column, Figure, Table


@dataclass(frozen=True)
class Change:
    """A change holds one expanded uncertainty under both editions, as a certificate shows it.

    `quantity`, `at` and `unit` are as `Report.uncertainties` gives them.
    """

    quantity: str
    at: float
    unit: str
    stated: Figure
    latest: Figure
    stated_pct: Figure
    latest_pct: Figure

    @property
    def is_larger(self) -> bool:
        return self.latest.rounded > self.stated.rounded or self.latest_pct.rounded > self.stated_pct.rounded

    @property
    def ratio(self) -> float:
        return self.latest.value / self.stated.value


@dataclass(frozen=True)
class Comparison:
    """A comparison holds the uncertainties that would be larger, and any new decision on conformity."""

    report: Report
    larger: list[Change]
    decision: str

    @property
    def decision_label(self) -> StrOrPromise:
        return Verdict(self.decision).label if self.decision else ""

    @property
    def table(self) -> Table:
        rows = self.larger
        places = [self.report.place_name(each.quantity, each.at, each.unit) for each in rows]
        columns = [
            Column(_("At"), "", "", places),
            Column(_("As stated"), "U", "", [each.stated for each in rows]),
            Column(_("Under the latest edition"), "U", "", [each.latest for each in rows]),
            Column(_("Unit"), "", "", [each.unit for each in rows]),
            Column(_("As stated"), "W", "%", [each.stated_pct for each in rows]),
            Column(_("Under the latest edition"), "W", "%", [each.latest_pct for each in rows]),
        ]
        return Table(_("Under the latest edition"), columns)


def compare_editions(document: dict[str, Any], result: Any, direction: str) -> Comparison:
    """Evaluate a stored document under the latest edition, and set its figures beside the stored ones."""
    latest_document = SETUPS[document["procedure"]].under_latest_rulings(document, direction)
    latest = forcemath.evaluate(latest_document)
    report = report_of(document, result)
    pairs = zip(report.uncertainties(), report_of(latest_document, latest).uncertainties(), strict=True)
    changes = (Change(*then[:3], then[3], now[3], then[4], now[4]) for then, now in pairs)
    decision = latest.get("decision") if latest.get("decision") != result.get("decision") else ""
    return Comparison(report, [each for each in changes if each.is_larger], decision or "")
