"""This module presents an ISO 7500-1 result on its page and its certificate (EURAMET cg-4, section 7.2)."""

from functools import cached_property
from math import ceil
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import RESTRICTIONS, Report
from budgets.section import Fact, Outcome, Section
from forcemath.iso7500.classes import LIMITS
from forcemath.uncertainty import COVERAGE_FACTOR
from laboratory.tabular import Cell, Column, Table, digits, entered, fixed, uncertainty
from laboratory.wording import from_to, shown
from procedures.classification import class_column, class_rule, class_section, class_verdict
from procedures.iso7500 import labels
from procedures.iso7500.method import displays, has_weights
from procedures.iso7500.readings import series_of
from procedures.iso7500.standard_section import standard_inputs, standard_section

CRITERIA = {
    "error": _("error q"),
    "repeatability": _("repeatability b"),
    "hysteresis": _("reversibility ν"),
    "zero": _("zero error"),
    "resolution": _("resolution"),
    "complementary_error": _("error of the complementary series"),
    "standard": _("class of the standard"),
}
SYMBOLS = {
    "error": "|q|",
    "repeatability": "b",
    "hysteresis": "|ν|",
    "zero": "|f_0|",
    "resolution": "a",
    "complementary_error": "|q_c|",
}
# More pairs of columns side by side would be printed too small to read.
PAIRS_ON_PAPER = 6


class Iso7500Report(Report):
    guideline = _("ISO 7500-1:2018; EURAMET cg-4, version 3.0")
    inspection_label = _("General inspection of the machine")
    chart_module = "procedures.iso7500.charts"
    component_names = {
        "repeatability": (_("Repeatability"), "rep"),
        "resolution": (_("Resolution"), "res"),
        "calibration": (_("Calibration of the standard"), "cal"),
        "temperature": (_("Temperature"), "temp"),
        "drift": (_("Drift"), "drift"),
        "approximation": (_("Approximation"), "approx"),
    }

    def __init__(self, document: dict[str, Any], result: Any) -> None:
        super().__init__(document, result)
        self.standards = document.get("standards") or [document["standard"]]

    @property
    def resolution_unit(self) -> str:
        return str(self.force_unit)

    def method(self) -> list[Fact]:
        mode, loading = labels.MODES[self.result["mode"]], self.document.get("loading") or {}
        if self.result["mode"] == "constant_indicated" and any(map(has_weights, self.standards)):
            mode = _("Constant indicated force, but constant reference force with the weights")
        recorded: list[tuple[StrOrPromise, Any]] = [
            (_("Preloads before the first series"), loading.get("preloads")),
            (
                _("Positions of the standard"),
                "; ".join(f"{shown(each)}°" for each in loading.get("positions") or ()) or None,
            ),
            (_("Preloads in each new position"), loading.get("preloads_after_rotation")),
        ]
        if accessories := self.document.get("accessories"):
            way = labels.ACCESSORIES[accessories["normally"]]
            recorded += [(_("Accessories"), accessories["name"]), (_("Series as normally used"), way)]
        return [
            (_("Method of ISO 7500-1"), mode, ""),
            (_("Calibration range"), self.range, ""),
            *((label, value, "") for label, value in recorded if value is not None),
        ]

    def summary(self) -> list[Fact]:
        return [
            self._machine_class,
            (_("Largest error q"), self.largest_error("error_pct"), "%"),
            (_("Expanded uncertainty W, k = 2"), self.expanded_span, ""),
        ]

    def tiles(self) -> list[Fact]:
        return self.summary()[1:]

    @property
    def outcome(self) -> Outcome:
        figure = f"{self.largest_error('error_pct')} %"
        terms = self._rule() + ([self.restriction] if self.restriction else [])
        return Outcome(_("Largest error"), "q", figure, self.verdict, *class_verdict(self), terms)

    @property
    def restriction(self) -> StrOrPromise | None:
        decreasing = any(each is not None for each in self.column("hysteresis_pct"))
        return None if decreasing else RESTRICTIONS["increasing_only"]

    def _rule(self) -> list[StrOrPromise]:
        skipped = ["hysteresis"] if self.restriction else []
        skipped += [] if self.document.get("complementary") else ["complementary_error"]
        return class_rule(
            self, LIMITS, {key: symbol for key, symbol in SYMBOLS.items() if key not in skipped}
        )

    @property
    def _machine_class(self) -> Fact:
        name = self.result["machine_class"]
        return _("Class over all steps"), shown(name) if name else _("Not met"), ""

    def standard_use(self, index: int) -> dict[str, str]:
        steps = [step for step in self.steps if step["standard"] == index]
        values = [COVERAGE_FACTOR * step["components_pct"]["calibration"] for step in steps]
        expanded = from_to(uncertainty(min(values)), uncertainty(max(values)), "%")
        return {"used_range": self.standard_range(index), "uncertainty": expanded}

    def standard_range(self, index: int) -> str:
        forces = [step["force"] for step in self.steps if step["standard"] == index]
        return self.between(forces[0], forces[-1])

    @cached_property
    def sections(self) -> list[Section]:
        error = _("q is the mean of (indication − reference force)/reference force. W is its uncertainty.")
        negative = _("The indications are negative, so the error is ΔF = |F_ind| − F_ref.")
        shown_forces = (force for each in self.document["series"] for force in each.get("indicated") or ())
        notes = [error, negative] if any(force and force < 0 for force in shown_forces) else [error]
        zero: list[Fact] = [self._machine_class, (_("Zero error f₀"), self.zero_error, "%")]
        held = _("As read. A dash in the quantity that was held means that it met the step exactly.")
        as_read = [held] if "readings" in displays(self.standards) else []
        if as_read and any(map(has_weights, self.standards)):
            as_read.append(_("At the steps that weights make, the standard has no reading."))
        return [
            Section("result", _("Result"), table=self._results(), notes=notes, by_step=True),
            *([self._complementary()] if self.document.get("complementary") else []),
            class_section(self, CRITERIA, self._rule(), zero),
            Section("chart", _("Error, uncertainty and class limits"), chart="error"),
            *(standard_section(self, at, each) for at, each in enumerate(self.standards)),
            Section("characteristics", _("Calculated values"), table=self._series(), folded=True),
            Section(
                "readings",
                _("Measured values"),
                table=self._readings(),
                notes=as_read,
                folded=True,
            ),
            self.contributions(),
            *self.further_sections,
        ]

    def _complementary(self) -> Section:
        """State the errors of the one series that was taken with the accessories the other way."""
        way = labels.ACCESSORIES[labels.OTHER_WAY[self.document["accessories"]["normally"]]]
        forces = [
            fixed(each, self._force_decimals + 1) for each in self.column("complementary_reference_force")
        ]
        columns = [
            self.force_column,
            Column(_("Reference force"), "F_ref", self.force_unit, forces),
            Column(_("Relative error"), "q_c", "%", self.beside("complementary_error_pct", self.expanded())),
        ]
        title = _("Complementary series")
        facts = [(format_lazy(_("Series {number}"), number=len(self.document["series"]) + 1), way, "")]
        note = _("It enters b, and q_c has a limit of its own. It enters neither q nor the uncertainty.")
        return Section("complementary", title, facts, table=Table(title, columns), notes=[note])

    def _results(self) -> Table:
        """Return the table of each step's error, uncertainty and class (cg-4, Annex B)."""
        relative, absolute = self.expanded(), self.expanded("force")
        characteristics = [
            (_("Repeatability"), "b", "repeatability_pct", ("%", 2)),
            (_("Reversibility"), "ν", "hysteresis_pct", ("%", 2)),
            (_("Resolution"), "a", "resolution_pct", ("%", 2)),
        ]
        listed = [
            self.force_column,
            Column(_("Relative error"), "q", "%", self.beside("error_pct", relative), relative),
            self.relative_column(_("Uncertainty")),
            Column(_("Error"), "ΔF", self.force_unit, self.beside("error", absolute), absolute),
            Column(_("Uncertainty"), "U", self.force_unit, absolute),
        ]
        return Table(_("Result"), [*listed, *self.measured_columns(characteristics), class_column(self)])

    @cached_property
    def _force_decimals(self) -> int:
        given = self.document["resolution"]
        return max(entered(each).decimals for each in (given if isinstance(given, list) else [given]))

    def _series(self) -> Table:
        listed = [self.force_column]
        for at in range(len(self.document["series"])):
            forces = [fixed(each[at], self._force_decimals + 1) for each in self.column("reference_forces")]
            errors = [fixed(each[at], 2) for each in self.column("errors_pct")]
            listed.append(Column(_("Reference force"), f"F_ref,{at + 1}", self.force_unit, forces))
            listed.append(Column(_("Error"), f"q_{at + 1}", "%", errors))
        return _by_series(_("Calculated values"), listed)

    def _readings(self) -> Table:
        used = self.column("standard")
        blocks = [[step for step, own in enumerate(used) if own == at] for at in range(len(self.standards))]
        forces = [force for steps in blocks for force in (0, *(self.steps[at]["force"] for at in steps), 0)]
        listed = [Column(_("Force"), "F", self.force_unit, [entered(force) for force in forces])]
        given = [_without_none(each) for each in self.document["series"]]
        whole: dict[str, Any] = {}
        for field, name, series in series_of(
            {"series": given, "complementary": self.document.get("complementary")}
        ):
            whole = whole if field.endswith("down") else series
            ends = field.endswith("down") or not whole.get("down")
            for key, unit in zip(
                displays(self.standards), (self.force_unit, self.reading_unit), strict=False
            ):
                values: list[float | None] = []
                for at, steps in enumerate(blocks):
                    is_read = key == "readings" and not has_weights(self.standards[at])
                    before = _value_at(series.get("zero"), at) if is_read else None
                    after = (
                        _value_at(whole["indicated_zero_after"], at) if key == "indicated" and ends else None
                    )
                    values += [before, *(_value_at(series.get(key), step) for step in steps), after]
                least, symbol = (self._force_decimals, "F_ind") if key == "indicated" else (0, "")
                decimals = max([least, *(entered(each).decimals for each in values if each is not None)])
                figures = [fixed(each, min(9, decimals)) for each in values]
                listed.append(Column(format_lazy("{} {}", labels.DISPLAYS[key], name), symbol, unit, figures))
        return _by_series(_("Measured values"), listed)

    def step_inputs(self, index: int) -> list[tuple[str, Cell, str]]:
        step = self.steps[index]
        standard = self.standards[step["standard"]]
        return [
            *((f"q_{at + 1}", fixed(value, 4), "%") for at, value in enumerate(step["errors_pct"])),
            ("a", digits(step["resolution_pct"], 4), "%"),
            ("W_cal", digits(COVERAGE_FACTOR * step["components_pct"]["calibration"], 4), "%"),
            *standard_inputs(self, index, standard),
            ("a_drift", digits(standard["drift_pct"], 4), "%"),
        ]

    def complete_result(self, index: int) -> str:
        return f"q = ({self.beside('error_pct', self.expanded())[index]} ± {self.expanded()[index]}) %"


def _by_series(title: StrOrPromise, columns: list[Column]) -> Table:
    """Return a table of the force and the series' columns, which is printed in even parts if it is wide."""
    pairs = len(columns) // 2
    parts = ceil(pairs / PAIRS_ON_PAPER)
    return Table(title, columns, 2 * ceil(pairs / parts))


def _without_none(series: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in series.items() if value is not None}


def _value_at(values: float | list[Any] | None, at: int) -> float | None:
    return values[at] if isinstance(values, list) else values
