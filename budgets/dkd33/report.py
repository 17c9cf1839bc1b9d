"""A DKD-R 3-3 result as tables and statements."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.cycles.tables import readings_table
from budgets.dkd33 import budget_tables, measurement_tables
from budgets.report import Report
from budgets.section import Fact
from calibrations.dkd33 import labels
from forcemath.dkd33.result import Dkd33Result
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.rounding import last_place, to_place
from laboratory.tabular import Cell, Column, Figure, Table, digits, entered, measured, uncertainty
from laboratory.wording import shown

BASES = {
    "standard": _("X is the mean of the deflections at increasing force ({up})."),
    "increasing_only": _("X is the mean of the deflections at increasing force ({up})."),
    "decreasing_only": _("X is the mean of the deflections at decreasing force ({down})."),
    "mean": _(
        "X is the mean of the deflections at increasing ({up}) and at decreasing force ({down}), "
        "weighted alike."
    ),
}


class Dkd33Report(Report):
    guideline = "DKD-R 3-3, 03/2024"
    page_template = "budgets/dkd33/results.html"
    summary_template = "budgets/dkd33/summary.html"
    certificate_template = "certificates/pdf/dkd33.html"
    chart_module = "budgets.dkd33.charts"
    component_names = budget_tables.COMPONENTS
    charts = ("deviation", "margin", "shares")

    def __init__(self, document: dict[str, Any], result: Dkd33Result) -> None:
        super().__init__(document, result)
        self.layout = SEQUENCES[result["sequence"]]
        self.is_coefficient = result["model"] == "coefficient"
        self.sequence_label = labels.SEQUENCES[result["sequence"]]
        self.model_label = labels.MODELS[result["model"]]
        self.evaluation_label = labels.EVALUATIONS[result["evaluation"]]
        self.decision_label = labels.DECISIONS.get(result["decision"] or "")
        self.conformity = document.get("conformity")
        self.step_heading = (
            _("Relative contributions, as in DKD-R 3-3, Table 8")
            if self.is_coefficient
            else _("Contributions in units of force, as in DKD-R 3-3, Table 5")
        )

    def method(self) -> list[Fact]:
        return [(_("Sequence"), self.sequence_label, "")]

    @property
    def basis(self) -> StrOrPromise:
        sequence = self.layout
        up = [
            each.name
            for each in sequence.series
            if each.direction == "up" and each.cycle in sequence.increasing
        ]
        down = [each.name for each in sequence.series if each.direction == "down"]
        return format_lazy(BASES[self.result["evaluation"]], up=", ".join(up), down=", ".join(down))

    @property
    def coefficient_unit(self) -> str:
        signal = f"({self.reading_unit})" if "/" in self.reading_unit else self.reading_unit
        return f"{signal}/{self.force_unit}"

    @property
    def sensitivity(self) -> Figure:
        """One digit finer than the best step, so that its rounding does not eat into the limits."""
        place = min(last_place(each.rounded) for each in self.expanded("coefficient")) - 1
        return Figure(self.result["sensitivity"], to_place(self.result["sensitivity"], place))

    @property
    def limit_of_reading(self) -> Figure:
        return digits(self.result["limit_of_reading_pct"], 2)

    @property
    def limit_of_full_scale(self) -> Figure:
        return digits(self.result["limit_of_full_scale_pct"], 2)

    @property
    def apriori(self) -> Iterator[dict[str, Any]]:
        for name, label in labels.CHARACTERISTICS.items():
            if used := self.result["apriori"].get(name):
                given = self.document["apriori"][name]
                values = given["value_pct"] if isinstance(given["value_pct"], list) else [given["value_pct"]]
                yield given | {
                    "label": label,
                    "source_label": labels.SOURCES[used["source"]],
                    "given_as_label": labels.GIVEN_AS.get(given.get("given_as", "")),
                    "values": "; ".join(f"{shown(value)} %" for value in values),
                    "factor": shown(round(used["factor"], 3)),
                }

    @property
    def rule_label(self) -> StrOrPromise | None:
        return labels.RULES[self.conformity["rule"]] if self.conformity else None

    @property
    def guard_factor(self) -> float:
        return float((self.conformity or {}).get("guard_factor", 1))

    @cached_property
    def results(self) -> Table:
        """Table 6 or 9, with each value shown to the decimal place of its uncertainty."""
        relative, absolute = self.expanded(), self.expanded("force")
        mean = Column(_("Mean value"), "X", self.reading_unit, self.beside("mean", self.expanded("mean")))
        u = Column(_("Expanded uncertainty"), "U", self.force_unit, absolute)
        w = Column(_("Rel. expanded uncertainty"), "W", "%", relative)
        deviation = self.beside("deviation_pct", relative)
        if self.is_coefficient:
            coefficients = self.beside("coefficient", self.expanded("coefficient"))
            columns = [
                Column(_("Transmission coefficient"), "E_j", self.coefficient_unit, coefficients),
                w,
                u,
                Column(_("Deviation from E"), "ΔE/E", "%", deviation),
            ]
        else:
            error = Column(_("Error of indication"), "ΔF", self.force_unit, self.beside("error", absolute))
            columns = [error, u, Column(_("Relative error"), "ΔF/F", "%", deviation), w]
        margins = [uncertainty(step["margin_pct"], step["cmc_pct"]) for step in self.steps]
        margin = Column(_("Deviation margin"), "W′", "%", margins)
        return Table(_("Result"), [self.force_column, mean, *columns, margin])

    @cached_property
    def decisions(self) -> Table | None:
        if not self.conformity:
            return None
        relative = self.expanded()
        bands = [
            uncertainty(step["guard_band_pct"] or 0, self.guard_factor * step["cmc_pct"])
            for step in self.steps
        ]
        limits = [
            digits(limit, 3) if self.conformity.get("full_scale") else entered(limit)
            for limit in self.column("tolerance_limit_pct")
        ]
        decisions = [labels.DECISIONS[each] for each in self.column("decision")]
        columns = [
            Column(_("Deviation"), "", "%", self.beside("conformity_deviation_pct", relative)),
            Column(_("Tolerance limit"), "TL", "%", limits),
            Column(_("Guard band"), "g", "%", bands),
            Column(_("Decision"), "", "", decisions),
        ]
        return Table(_("Conformity"), [self.force_column, *columns])

    @cached_property
    def readings(self) -> Table:
        return readings_table(self, self.layout)

    @cached_property
    def deflections(self) -> Table:
        return measurement_tables.deflections(self)

    @cached_property
    def characteristics(self) -> Table:
        return measurement_tables.characteristics(self)

    @cached_property
    def components(self) -> Table:
        return budget_tables.components(self)

    @cached_property
    def history(self) -> Table | None:
        return measurement_tables.history(self) if self.result.get("history") else None

    @property
    def page_charts(self) -> tuple[str, ...]:
        """The history is for the laboratory's review, and stays off the certificate."""
        return (*self.charts, "history") if self.history else self.charts

    def step_budget(self, index: int) -> Table:
        return budget_tables.step_budget(self, index)

    def step_inputs(self, index: int) -> list[tuple[str, Cell, str]]:
        return budget_tables.step_inputs(self, index)

    def step_total(self, index: int) -> dict[str, Any]:
        """The lines under Table 5 or 8: combined and expanded uncertainty, and the complete result."""
        step = self.steps[index]
        if self.is_coefficient:
            scale, stated = 1.0, self.expanded()[index]
            value = self.beside("coefficient", self.expanded("coefficient"))[index]
            complete = f"{value} · (1 ± {stated} %) {self.coefficient_unit}"
        else:
            scale, stated = step["force"] / 100, self.expanded("force")[index]
            complete = f"({measured(step['error'] or 0, stated)} ± {stated}) {self.force_unit}"
        return {
            "standard": digits(step["standard_pct"] * scale, 4),
            "calculated": digits(step["calculated_expanded_pct"] * scale, 4),
            "cmc": digits(step["cmc_pct"] * scale, 4) if step["cmc_pct"] else None,
            "stated": stated,
            "complete": complete,
            "unit": "%" if self.is_coefficient else self.force_unit,
        }

    def main_tables(self) -> list[Table]:
        return [self.results, *([self.decisions] if self.decisions else []), self.components]

    def tables(self) -> list[Table]:
        return [*self.main_tables(), self.characteristics, self.deflections, self.readings]

    def summary(self) -> list[Fact]:
        """The figures of the whole range, as label, value and unit."""
        lines: list[Fact] = [
            (_("Sequence"), self.sequence_label, ""),
            (_("Evaluation"), self.evaluation_label, ""),
            (_("Zero error"), self.zero_error, "%"),
        ]
        if self.is_coefficient:
            lines.append((_("Single-figure indication"), self.sensitivity, self.coefficient_unit))
        lines += [
            (_("Specification limit, of the applied force"), self.limit_of_reading, "%"),
            (_("Specification limit, of the top step"), self.limit_of_full_scale, "%"),
        ]
        return lines + ([(_("Conformity"), self.decision_label, "")] if self.decision_label else [])
