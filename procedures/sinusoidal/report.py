"""This module presents a sinusoidal result on its page and its certificate (DKD-R 3-10 sheet 2)."""

from collections.abc import Iterator
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from budgets.section import Fact, Outcome, Section
from forcemath.uncertainty import COVERAGE_FACTOR
from laboratory.tabular import (
    Cell,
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
from laboratory.wording import from_to, shown, span
from procedures.sinusoidal.sections.columns import mass_column
from procedures.sinusoidal.sections.figures import SinusoidalFigures
from procedures.sinusoidal.sections.mechanics import FURTHER_PARAMETERS, mass_line, own_mass, resonance
from procedures.sinusoidal.sections.sensitivity import covariances, curves, p1_columns, parameters, points
from procedures.sinusoidal.sections.set_up import set_up


class SinusoidalReport(SinusoidalFigures):
    guideline = _("DKD-R 3-10 sheet 2, edition 08/2019")
    chart_module = "procedures.sinusoidal.charts"
    component_names = {
        "random": (_("Random errors"), "rnd"),
        "common": (_("Acceleration and amplifier"), "com"),
        "load_masses": (_("Load masses"), "m"),
        "k_corr": (_("Correction factor"), "K"),
        "line_scatter": (_("Scatter between load masses"), "line"),
        "neglected_head_mass": (_("Neglected head mass"), "mi"),
    }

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
        term = _("At a frequency f, the sensitivity is S = p_1 · (1 − p_2 · (2π · f)²), for each load mass.")
        return Outcome(
            _("Sensitivity at 0 Hz"), "p_1", figure, self.verdict, self.verdict.label, terms=[term]
        )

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

    def uncertainties(self) -> Iterator[tuple[str, float, str, Figure, Figure]]:
        """Yield stiffness and damping for each load mass, since the editions differ in nothing else."""
        for load in self.loads:
            for name, unit in (("stiffness", "N/m"), ("damping", "kg/s")):
                if load[name]:
                    expanded = COVERAGE_FACTOR * load[f"{name}_u"]
                    relative = uncertainty(100 * expanded / abs(load[name]))
                    yield name, load["mass"], unit, uncertainty(expanded), relative

    @staticmethod
    def place_name(quantity: str, at: float, unit: str) -> str:
        return f"{FURTHER_PARAMETERS[quantity]}, {shown(at)}\u00a0kg"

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
