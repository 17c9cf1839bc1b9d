"""What the latest edition of the rulings would state for a result of an earlier edition."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

import forcemath
from budgets.reports import report_of
from calibrations.procedures import PROCEDURES
from calibrations.verdict import Verdict
from forcemath.uncertainty import COVERAGE_FACTOR
from laboratory.tabular import Column, Figure, Table, uncertainty
from laboratory.wording import shown

MECHANICS = {"stiffness": (_("Stiffness"), "N/m"), "damping": (_("Damping"), "kg/s")}


@dataclass(frozen=True)
class Change:
    """One expanded uncertainty under both editions, as a certificate shows it.

    `quantity` is empty for a force step. Otherwise it is a key of `MECHANICS`, and `at` is the load mass.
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


def place_name(quantity: str, at: float, unit: str) -> str:
    return f"{MECHANICS[quantity][0]}, {shown(at)}\u00a0kg" if quantity else f"{shown(at)}\u00a0{unit}"


@dataclass(frozen=True)
class Comparison:
    """It holds only the uncertainties that would be larger, and the decision on conformity if it changes."""

    larger: list[Change]
    decision: str

    @property
    def decision_label(self) -> StrOrPromise:
        return Verdict(self.decision).label if self.decision else ""

    @property
    def table(self) -> Table:
        rows = self.larger
        columns = [
            Column(_("At"), "", "", [place_name(each.quantity, each.at, each.unit) for each in rows]),
            Column(_("As stated"), "U", "", [each.stated for each in rows]),
            Column(_("Under the latest edition"), "U", "", [each.latest for each in rows]),
            Column(_("Unit"), "", "", [each.unit for each in rows]),
            Column(_("As stated"), "W", "%", [each.stated_pct for each in rows]),
            Column(_("Under the latest edition"), "W", "%", [each.latest_pct for each in rows]),
        ]
        return Table(_("Under the latest edition"), columns)


def compare_editions(document: dict[str, Any], result: Any, direction: str) -> Comparison:
    """Evaluate a stored document under the latest edition, and set its figures beside the stored ones."""
    latest_document = PROCEDURES[document["procedure"]].under_latest_rulings(document, direction)
    latest = forcemath.evaluate(latest_document)
    pairs = zip(_uncertainties(document, result), _uncertainties(latest_document, latest), strict=True)
    changes = (Change(*then[:3], then[3], now[3], then[4], now[4]) for then, now in pairs)
    decision = latest.get("decision") if latest.get("decision") != result.get("decision") else ""
    return Comparison([each for each in changes if each.is_larger], decision or "")


def _uncertainties(document: dict[str, Any], result: Any) -> Iterator[tuple[str, float, str, Figure, Figure]]:
    """Yield quantity, place, unit, U and W of each figure that an edition of the rulings can change."""
    if "loads" in result:
        for load in result["loads"]:
            for name, (_label, unit) in MECHANICS.items():
                if load[name]:
                    expanded = COVERAGE_FACTOR * load[f"{name}_u"]
                    relative = uncertainty(100 * expanded / abs(load[name]))
                    yield name, load["mass"], unit, uncertainty(expanded), relative
        return
    report = report_of(document, result)
    for step in zip(report.column("force"), report.expanded("force"), report.expanded(), strict=True):
        yield "", step[0], report.force_unit, step[1], step[2]
