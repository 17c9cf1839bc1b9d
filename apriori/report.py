"""This module turns a type sample's result into tables. It reads nothing but the result."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apriori.models import Characteristic, LimitKind
from apriori.models.choices import SYMBOLS
from budgets.section import Fact
from laboratory.tabular import Column, Figure, Table, entered, fixed, upper

# Table 11 prints its limit with these digits. A run stores and prints no more, so limits are rounded up.
DIGITS = 4


def rounded_limit(value: float) -> Figure:
    return upper(value, DIGITS)


def specimen_figures(values: list[float | None]) -> list[Figure | None]:
    """Show a specimen's values with the decimals that were typed, or with four if they were computed."""
    decimals = max(entered(value or 0).decimals for value in values)
    return [fixed(value, min(decimals, 4)) for value in values]


class SampleReport:
    def __init__(self, result: Any) -> None:
        self.result, self.unit = result, result["force_unit"]
        self.symbol = SYMBOLS[result["characteristic"]]
        self.t_factor = fixed(result["t_factor"], 3)
        self.of_reading = rounded_limit(result["of_reading_pct"])
        self.of_full_scale = rounded_limit(result["of_full_scale_pct"])
        self.absolute = rounded_limit(result["absolute"])

    @cached_property
    def limits(self) -> Table:
        steps = self.result["steps"]
        keys = ("reading_limit_pct", "full_scale_limit_pct", "step_limit_pct")
        largest = specimen_figures([step["maximum_pct"] for step in steps])
        columns = [
            Column(_("Force"), "F", self.unit, [entered(step["force"]) for step in steps]),
            Column(_("Largest value"), self.symbol, "%", largest),
            *(
                Column(kind.label, "", "%", [rounded_limit(step[key]) for step in steps])
                for kind, key in zip(LimitKind, keys, strict=True)
            ),
        ]
        return Table(_("Limits in per cent of the reading"), columns)

    @cached_property
    def leave_one_out(self) -> Table:
        specimens = self.result["specimens"]
        words: dict[bool | None, StrOrPromise] = {True: _("Covered"), False: _("Not covered"), None: "–"}
        columns = [
            Column(kind.label, "", "", [words[each["covered_by_others"][kind]] for each in specimens])
            for kind in LimitKind
        ]
        serials = Column(_("Serial number"), "", "", [each["serial"] for each in specimens])
        return Table(_("Would the others’ limit have covered each specimen?"), [serials, *columns])

    def summary(self) -> list[Fact]:
        return [
            (_("Characteristic"), Characteristic(self.result["characteristic"]).label, ""),
            (_("Number of specimens"), len(self.result["specimens"]), ""),
            ("t", self.t_factor, ""),
            (LimitKind.OF_READING.label, self.of_reading, "%"),
            (LimitKind.OF_FULL_SCALE.label, self.of_full_scale, "%"),
        ]

    def main_tables(self) -> list[Table]:
        return [self.limits, self.leave_one_out]
