"""This module turns a study's result into figures and tables, for its page, files and the command line."""

from functools import cached_property
from math import sqrt
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.section import Fact
from forcemath.in_use.effects import CONDITIONS
from forcemath.uncertainty import DIVISORS
from laboratory.tabular import (
    Column,
    Figure,
    Table,
    digits,
    entered,
    fixed,
    measured,
    scientific,
    uncertainty,
)
from laboratory.wording import finding_text, span
from studies import labels

BARS = 8


class StudyReport:
    def __init__(self, document: dict[str, Any], result: Any) -> None:
        self.document, self.unit = document, result["force_unit"]
        self.result = result | {"findings": [_with_subject(each) for each in result["findings"]]}
        self.expanded = uncertainty(result["expanded"])
        self.expanded_pct = uncertainty(result["expanded_pct"])
        self.force = measured(result["force"], self.expanded)
        self.complete = f"({self.force} ± {self.expanded}) {self.unit}"

    def summary(self) -> list[Fact]:
        return [
            (_("Force"), self.force, self.unit),
            (f"{_('Expanded uncertainty')}, k = 2", self.expanded, self.unit),
            (_("Relative expanded uncertainty"), self.expanded_pct, "%"),
            *self.details(),
        ]

    def details(self) -> list[Fact]:
        """Return the figures behind the result, with a third digit so that the two orders differ."""
        result = self.result
        lines: list[Fact] = [
            (_("Standard uncertainty"), digits(result["standard"], 3), self.unit),
            (_("To first order only"), digits(result["first_order_standard"], 3), self.unit),
        ]
        if result["known_error"]:
            lines.append((_("Known error, added linearly"), uncertainty(result["known_error"]), self.unit))
        if result["corrections"]:
            before = measured(result["uncorrected_force"], self.expanded)
            lines.append((_("Force before corrections"), before, self.unit))
        return lines

    def measurement(self) -> list[Fact]:
        document, steps = self.document, self.document["calibration"]["steps"]
        unit = document["reading_unit"]
        lines: list[Fact] = [(_("Reading"), entered(document["reading"]), unit)]
        if document.get("zero"):
            lines.append((_("Reading without force"), entered(document["zero"]), unit))
        return [
            *lines,
            (_("Loading"), labels.LOADINGS[document.get("loading", "increasing")], ""),
            (_("Force from"), self._equation(), ""),
            (_("Calibrated range"), span([step["force"] for step in steps], self.unit), ""),
            (_("Nominal force"), entered(document.get("nominal_force") or steps[-1]["force"]), self.unit),
        ]

    def main_tables(self) -> list[Table]:
        return [self.contributions, *([self.corrections] if self.result["corrections"] else []), self.inputs]

    @cached_property
    def contributions(self) -> Table:
        rows = self.result["contributions"]
        variances = [each["variance"] for each in rows]
        columns = [
            Column(_("Quantity"), "", "", [_name(each["fields"]) for each in rows]),
            Column(_("Contribution"), "u_i", self.unit, [uncertainty(sqrt(abs(each))) for each in variances]),
            Column(_("Share of the variance"), "", "%", [fixed(each["share_pct"], 1) for each in rows]),
            Column(_("Variance"), "u²", f"{self.unit}²", [scientific(each, 3) for each in variances]),
        ]
        return Table(_("Variances, the largest first"), columns)

    @cached_property
    def corrections(self) -> Table:
        rows = self.result["corrections"]
        corrections = [digits(each["correction"], 3) for each in rows]
        columns = [
            Column(_("Quantity"), "", "", [labels.of_field(each["field"]) for each in rows]),
            Column(_("Correction of the force"), "ΔF", self.unit, corrections),
            Column(_("Applied"), "", "", [_("Yes") if each["applied"] else _("No") for each in rows]),
        ]
        return Table(_("Corrections for known effects"), columns)

    @cached_property
    def inputs(self) -> Table:
        rows = self.result["inputs"]
        fields = [each["field"] for each in rows]
        standards = [uncertainty(each["standard"]) if each["standard"] else None for each in rows]
        shapes = [labels.DISTRIBUTIONS[each["distribution"]] if each["standard"] else None for each in rows]
        columns = [
            Column(_("Quantity"), "", "", [labels.of_field(field) for field in fields]),
            Column(_("Best estimate"), "x", "", [entered(each["value"]) for each in rows]),
            Column(_("Half-width"), "a", "", [_half_width(each) for each in rows]),
            Column(_("Standard uncertainty"), "u(x)", "", standards),
            Column(_("Unit"), "", "", [self._unit(field) for field in fields]),
            Column(_("Distribution"), "", "", shapes),
        ]
        return Table(_("Input quantities"), columns)

    def sources(self) -> list[tuple[StrOrPromise, StrOrPromise]]:
        fields = [each["field"] for each in self.result["inputs"]]
        return [(labels.of_field(field), source) for field in fields if (source := self._source(field))]

    def equation(self) -> list[tuple[StrOrPromise, str]]:
        """Return the equation that gave the force, unless the table of steps shows it."""
        calibration, equation = self.document["calibration"], self.document.get("equation", "certificate")
        if equation == "certificate" and calibration.get("polynomial"):
            terms = zip(calibration["polynomial"], ("", " · F", " · F²", " · F³"), strict=False)
            text = " + ".join(scientific(value, 7) + power for value, power in terms if value)
            return [(_("Equation, deflection from force"), f"X = {text}".replace("+ −", "− "))]
        if equation not in ("certificate", "steps") and calibration.get("sensitivity"):
            return [(_("Single-figure indication"), f"X = {scientific(calibration['sensitivity'], 7)} · F")]
        return []

    @cached_property
    def shares(self) -> list[tuple[StrOrPromise, Figure]]:
        """Return the chart's bars: the largest shares in per cent, and then all the others as one."""
        shares = [(_name(each["fields"]), each["share_pct"]) for each in self.result["contributions"]]
        shown_alone = [each for each in shares[:BARS] if each[1] >= 0.05]
        if (rest := sum(share for _label, share in shares[len(shown_alone) :])) >= 0.05:
            shown_alone.append((_("All others"), rest))
        return [(label, figure) for label, share in shown_alone if (figure := fixed(share, 1))]

    def calibration(self) -> Table:
        steps = self.document["calibration"]["steps"]
        deflections = [measured(step["deflection"], digits(steps[-1]["deflection"], 7)) for step in steps]
        given = (step.get("hysteresis_pct") for step in steps)
        hysteresis = [None if each is None else digits(each, 2) for each in given]
        columns = [
            Column(_("Force"), "F", self.unit, [entered(step["force"]) for step in steps]),
            Column(_("Deflection"), "X", self.document["reading_unit"], deflections),
            Column(_("Expanded uncertainty"), "W", "%", [digits(step["expanded_pct"], 3) for step in steps]),
            Column(_("Hysteresis"), "ν", "%", hysteresis),
        ]
        return Table(_("Calibration"), columns)

    def _equation(self) -> StrOrPromise:
        equation, calibration = self.document.get("equation", "certificate"), self.document["calibration"]
        if equation != "certificate":
            return labels.EQUATIONS[equation]
        if calibration.get("polynomial"):
            return _("The certificate’s equation")
        return labels.EQUATIONS["steps" if len(calibration["steps"]) > 1 else "line"]

    def _given(self, field: str) -> dict[str, Any]:
        group, _dot, name = field.partition(".")
        return (self.document.get(group, {}).get(name) or {}) if group in ("effects", "terms") else {}

    def _unit(self, field: str) -> str:
        if field.startswith("conditions"):
            return CONDITIONS[field.split(".")[1]].unit
        if field.startswith("effects"):
            coefficient = self._given(field)
            return f"% {labels.BASES[coefficient['of']]} {labels.per(coefficient['per'])}"
        return self.document["reading_unit"] if field == "resolution" else "%"

    def _source(self, field: str) -> StrOrPromise:
        if field == "calibration" or (field.startswith("terms") and not self._given(field)):
            return self.document["calibration"].get("reference", "")
        return str(self._given(field).get("source", ""))


def _half_width(row: dict[str, Any]) -> Figure | None:
    """Return an input's half-width to three digits, without trailing zeros, since most were typed."""
    half_width = row["standard"] * DIVISORS.get(row["distribution"], 0.0)
    return entered(float(digits(half_width, 3).rounded)) if half_width else None


def _name(fields: list[str]) -> StrOrPromise:
    return " × ".join(str(labels.of_field(field)) for field in fields) or _("Small second-order terms")


def _with_subject(finding: dict[str, Any]) -> dict[str, Any]:
    """Put the quantity's label before a finding's text, since the engine names it only by its field."""
    if subject := labels.of_field(finding["field"]):
        values = {"subject": str(subject), "text": finding_text(finding)}
        return finding | {"template": "{subject}: {text}", "values": values}
    return finding
