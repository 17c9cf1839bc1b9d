"""A sinusoidal result as tables and statements."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from budgets.report import Report
from budgets.section import Fact, Outcome, Section
from budgets.sinusoidal.columns import mass_column, quotient
from budgets.sinusoidal.mechanics import mass_line, own_mass, resonance
from budgets.sinusoidal.sensitivity import covariances, curves, p1_columns, parameters, points
from budgets.sinusoidal.set_up import set_up
from laboratory.tabular import Cell, Column, Table, digits, entered, fixed, measured, scientific, uncertainty
from laboratory.wording import from_to, shown, span


class SinusoidalReport(Report):
    guideline = _("DKD-R 3-10 sheet 2, edition 08/2019")
    chart_module = "budgets.sinusoidal.charts"
    component_names = {
        "random": (_("Random errors"), "rnd"),
        "common": (_("Acceleration and amplifier"), "com"),
        "load_masses": (_("Load masses"), "m"),
        "k_corr": (_("Correction factor"), "K"),
        "line_scatter": (_("Scatter between load masses"), "line"),
        "neglected_head_mass": (_("Neglected head mass"), "mi"),
    }

    def __init__(self, document: dict[str, Any], result: Any) -> None:
        super().__init__(document, result)
        self.loads, self.reading_unit = result["loads"], result["signal_unit"]
        self.unit = quotient(self.reading_unit, "N")
        self.cmc_pct = document.get("cmc_pct") or 0.0

    @property
    def range(self) -> str:
        return span(self.column("frequency"), "Hz")

    @property
    def force_column(self) -> Column:
        return Column(_("Frequency"), "f", "Hz", [entered(each) for each in self.column("frequency")])

    @property
    def step_columns(self) -> list[Column]:
        return [self.force_column, mass_column(self.steps)]

    @cached_property
    def step_names(self) -> list[str]:
        return [f"{shown(step['frequency'])}\u00a0Hz, {shown(step['mass'])}\u00a0kg" for step in self.steps]

    def method(self) -> list[Fact]:
        forces = self.column("force_amplitude")
        return [
            (_("Dynamic calibration"), _("Sinusoidal method"), ""),
            (_("Frequency range"), self.range, ""),
            (_("Force amplitudes"), from_to(digits(min(forces), 3), digits(max(forces), 3), "N"), ""),
        ]

    def summary(self) -> list[Fact]:
        mass, of_mass = own_mass(self, "head_mass")
        return [
            (_("Sensitivity p₁"), self._p1_span, self.unit),
            (_("Head mass"), f"({mass} ± {of_mass})", "kg"),
            (_("Expanded uncertainty W, k = 2"), self.expanded_span, ""),
        ]

    @property
    def _p1_span(self) -> str:
        p1 = sorted(p1_columns(self)[0].cells, key=lambda figure: figure.value)  # type: ignore[union-attr]
        return from_to(p1[0], p1[-1])

    @property
    def outcome(self) -> Outcome:
        figure = f"{self._p1_span} {self.unit}"
        terms = [
            _("At a frequency f, the sensitivity is S = p_1 · (1 − p_2 · (2π · f)²), for each load mass.")
        ]
        return Outcome(_("Sensitivity at 0 Hz"), "p_1", figure, self.verdict, self.verdict.label, terms=terms)

    def main_tables(self) -> list[Table]:
        return [each.table for each in self.sections if each.table and not each.symbols_only]

    @cached_property
    def sections(self) -> list[Section]:
        sections = [parameters(self), curves(self), covariances(self), mass_line(self, "head_mass")]
        if self.result["base_mass_line"]:
            sections.append(mass_line(self, "base_mass"))
        if any(load["resonance"] for load in self.loads):
            sections += resonance(self)
        sections += [set_up(self), *(points(self, at) for at in range(len(self.loads)))]
        return [*sections, self.contributions(_("The head mass’s uncertainty is part of these components."))]

    def of_loads(self, key: str) -> list[Any]:
        return [load[key] for load in self.loads]

    def step_inputs(self, index: int) -> list[tuple[str, Cell, str]]:
        step = self.steps[index]
        load = self.loads[step["load"]]
        return [
            ("m_t", entered(load["mass"]), "kg"),
            ("m_i", digits(self.result["head_mass"], 5), "kg"),
            ("a", digits(step["acceleration"], 6), "m/s²"),
            ("F", digits(step["force_amplitude"], 6), "N"),
            ("p_1", scientific(load["p1"], 7), self.unit),
            ("u(p_1)", scientific(load["p1_u"], 4), self.unit),
            ("p_2", scientific(load["p2"], 5), "s²"),
            ("u(p_2)", scientific(load["p2_u"], 4), "s²"),
            ("ρ", fixed(load["correlation"], 4), ""),
        ]

    def complete_result(self, index: int) -> str:
        step = self.steps[index]
        beside = uncertainty(step["expanded"], step["fitted"] * step["cmc_pct"] / 100)
        return f"S = ({measured(step['fitted'], beside)} ± {beside}) {self.unit}"
