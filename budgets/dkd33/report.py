"""A DKD-R 3-3 result as tables and statements. It reads the frozen document and result, and nothing else."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.dkd33 import budget_tables, measurement_tables
from calibrations.dkd33 import labels
from forcemath.dkd33.result import Dkd33Result
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.rounding import last_place, to_place
from laboratory.tabular import Cell, Column, Figure, Table, digits, entered, measured, scientific, uncertainty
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


class Report:
    guideline = "DKD-R 3-3, 03/2024"
    page_template = "budgets/dkd33/results.html"
    summary_template = "budgets/dkd33/summary.html"
    certificate_template = "certificates/pdf/dkd33.html"
    charts = ("deviation", "margin", "shares")

    def __init__(self, document: dict[str, Any], result: Dkd33Result) -> None:
        self.document, self.result, self.steps = document, result, result["steps"]
        self.force_unit, self.reading_unit = result["force_unit"], result["reading_unit"]
        self.is_coefficient = result["model"] == "coefficient"
        self.sequence_label = labels.SEQUENCES[result["sequence"]]
        self.model_label = labels.MODELS[result["model"]]
        self.evaluation_label = labels.EVALUATIONS[result["evaluation"]]
        self.decision_label = labels.DECISIONS.get(result["decision"] or "")
        self.conformity = document.get("conformity")

    def column(self, key: str) -> list[Any]:
        return [step[key] for step in self.steps]  # type: ignore[literal-required]

    @property
    def basis(self) -> StrOrPromise:
        sequence = SEQUENCES[self.result["sequence"]]
        up = [
            each.name
            for each in sequence.series
            if each.direction == "up" and each.cycle in sequence.increasing
        ]
        down = [each.name for each in sequence.series if each.direction == "down"]
        return format_lazy(BASES[self.result["evaluation"]], up=", ".join(up), down=", ".join(down))

    @property
    def force_column(self) -> Column:
        return Column(_("Force"), "F", self.force_unit, [entered(force) for force in self.column("force")])

    @property
    def coefficient_unit(self) -> str:
        signal = f"({self.reading_unit})" if "/" in self.reading_unit else self.reading_unit
        return f"{signal}/{self.force_unit}"

    @property
    def range(self) -> str:
        lowest, highest = shown(self.result["lowest_force"]), shown(self.result["highest_force"])
        return f"{lowest} {self.force_unit} … {highest} {self.force_unit}"

    @property
    def machine_uncertainty(self) -> str:
        given = self.document["machine_expanded_pct"]
        values = given if isinstance(given, list) else [given]
        return " … ".join(f"{shown(value)} %" for value in sorted({min(values), max(values)}))

    def expanded(self, of: str | None = None) -> list[Figure]:
        """W in per cent, or the expanded uncertainty of the column `of`, never shown below the CMC."""
        scales = [abs(value) / 100 for value in self.column(of)] if of else [1.0] * len(self.steps)
        return [
            uncertainty(step["expanded_pct"] * scale, step["cmc_pct"] * scale)
            for step, scale in zip(self.steps, scales, strict=True)
        ]

    def beside(self, key: str, uncertainties: list[Figure]) -> list[Figure]:
        return [measured(value, each) for value, each in zip(self.column(key), uncertainties, strict=True)]

    @cached_property
    def widest_step(self) -> int:
        """The step with the largest relative uncertainty."""
        return max(range(len(self.steps)), key=lambda index: self.steps[index]["expanded_pct"])

    @property
    def expanded_span(self) -> str:
        ordered = sorted(self.expanded(), key=lambda figure: figure.value)
        return " … ".join(f"{text} %" for text in dict.fromkeys([str(ordered[0]), str(ordered[-1])]))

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
    def equations(self) -> list[dict[str, Any]]:
        """The regression and its inverse, each as its left side, variable and named coefficients."""
        forms = [
            ("X_a", "F", "a", self.result["polynomial"]),
            ("F_a", "X", "c", self.result["inverse_polynomial"]),
        ]
        return [
            {
                "left": left,
                "variable": variable,
                "terms": [
                    {"name": f"{name}_{power}", "power": power, "value": scientific(value, 8)}
                    for power, value in enumerate(polynomial)
                    if power
                ],
            }
            for left, variable, name, polynomial in forms
            if polynomial
        ]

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
        return measurement_tables.readings(self)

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

    @property
    def zero_error(self) -> Figure:
        return digits(self.result["zero_error_pct"], 2)

    def summary(self) -> list[tuple[StrOrPromise, Any, str]]:
        """The figures of the whole range, as label, value and unit."""
        lines: list[tuple[StrOrPromise, Any, str]] = [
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

    def chart(self, name: str, step: int | None = None, text_as_paths: bool = False) -> str:
        from budgets.dkd33.charts import draw  # Matplotlib is heavy, and most requests need no chart.

        return draw(self, name, self.widest_step if step is None else step, text_as_paths)
