"""The results of machine studies as tables and statements."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from budgets.report import Fact, Report, Section
from calibrations.models import Machine
from forcemath.rounding import round_up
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
from laboratory.wording import shown
from traceability.tables import EFFECTS, TABLES, TITLES

WEIGHT = {"mass": _("Mass"), "gravity": _("Gravity"), "air_density": _("Air density")}
DRIFTS = {"rectangular": _("Rectangular (equation 10)"), "triangular": _("Triangular")}
COVERAGES = {"welch_satterthwaite": _("By Welch-Satterthwaite"), "two": "k = 2"}
MASS_KINDS = {"conventional": _("Conventional mass"), "true": _("True mass")}


def _expanded(value: float) -> Figure:
    """Rounded up, as a release writes it into the machine's ranges."""
    return Figure(value, round_up(value))


class MachineReport(Report):
    guideline = "EURAMET cg-4, version 3.0"
    chart_module = "traceability.charts"
    certificate_template = ""

    def method(self) -> list[Fact]:
        return [(_("Type"), Machine.Kind(self.result["kind"]).label, "")] if "kind" in self.result else []

    def summary(self) -> list[Fact]:
        return [(_("Expanded uncertainty W"), self.expanded_span, "")]

    def expanded(self, of: str | None = None) -> list[Figure]:
        return [_expanded(each.value) for each in super().expanded(of)]

    def inputs(self) -> list[Section]:
        """The tables as they were entered."""
        return [self._input(name) for name in TABLES if self.document.get(name)]

    def _input(self, name: str) -> Section:
        columns = []
        for each in TABLES[name]:
            values = [row.get(each.key) for row in self.document[name]]
            cells: list[Cell] = [each.choices.get(value, value) for value in values]
            if not (each.choices or each.is_text):
                decimals = max(entered(value or 0).decimals for value in values)
                cells = [fixed(value, decimals) for value in values]
            if any(cell not in (None, "") for cell in cells):
                columns.append(Column(each.label, "", each.unit.format(force=self.force_unit), cells))
        return Section(name, TITLES[name], table=Table(TITLES[name], columns), folded=True)


class DeadweightReport(MachineReport):
    def summary(self) -> list[Fact]:
        expanded = uncertainty(self.result["expanded"])
        return [
            (_("Force"), measured(self.result["force"], expanded), "N"),
            (_("Expanded uncertainty U, k = 2"), expanded, "N"),
            (_("Expanded uncertainty W, k = 2"), uncertainty(self.result["expanded_pct"]), "%"),
        ]

    @cached_property
    def sections(self) -> list[Section]:
        names, variances = WEIGHT | {"weight_density": _("Density")}, self.result["variances"]
        columns = [
            Column(_("Quantity"), "", "", list(names.values())),
            Column(_("Variance"), "u²", "N²", [scientific(variances[name], 3) for name in names]),
        ]
        return [Section("budget", _("Uncertainty budget"), table=Table(_("Uncertainty budget"), columns))]


class BudgetReport(MachineReport):
    component_names = {
        name: (label, "")
        for name, label in (
            WEIGHT | {"ratio": _("Ratio"), "calibration": _("Calibration"), "use": _("Use")} | EFFECTS
        ).items()
    }

    @property
    def force_column(self) -> Column:
        return Column(
            _("Nominal force"), "F", self.force_unit, [entered(each) for each in self.column("nominal_force")]
        )

    @cached_property
    def sections(self) -> list[Section]:
        result = [
            self.force_column,
            Column(_("Generated force"), "", self.force_unit, self.beside("force", self.expanded("force"))),
            Column(_("Deviation"), "Δd", "%", self.beside("deviation_pct", self.expanded())),
            Column(_("Expanded uncertainty"), "U", self.force_unit, self.expanded("force")),
            Column(_("Rel. expanded uncertainty"), "W", "%", self.expanded()),
        ]
        budget = Table(_("Uncertainty budget"), [self.force_column, *self.component_columns(self.steps)])
        return [
            Section(
                "result",
                _("Result"),
                table=Table(_("Result"), result),
                notes=[_("W is twice the combined uncertainty, plus the deviation’s magnitude.")],
            ),
            Section("budget", _("Contributions to the uncertainty"), self._site(), table=budget),
            *self.inputs(),
        ]

    def _site(self) -> list[Fact]:
        document = self.document
        quantities = {
            "gravity": (_("Gravity"), "m/s²"),
            "air_density": (_("Air density"), "kg/m³"),
            "ratio": (_("Ratio"), ""),
        }
        facts: list[Fact] = [
            (label, f"{shown(document[name]['value'])}, u = {shown(document[name]['u'])}", unit)
            for name, (label, unit) in quantities.items()
            if document.get(name)
        ]
        for name, label in (
            ("air_density_at_weighing", _("Air density at the weighing")),
            ("air_density_worst_case", _("Air density, worst case")),
        ):
            facts += [(label, entered(document[name]), "kg/m³")] if document.get(name) else []
        return facts + (
            [(_("Mass"), MASS_KINDS[document["mass_kind"]], "")] if document.get("mass_kind") else []
        )


class CmcReport(MachineReport):
    component_names = {
        "reference_machine": (_("Reference machine"), "F"),
        "rotation": (_("Rotation there"), "X"),
        "resolution": (_("Resolution"), "res"),
        "drift": (_("Drift"), "D"),
        "reproducibility": (_("Reproducibility"), "fsm"),
        "correction": (_("Correction"), "corr"),
        "overlap": (_("Overlap"), "ov"),
        "transducer": (_("Reference transducer"), "tra"),
        "instability": (_("Its instability"), "instab"),
    }

    def method(self) -> list[Fact]:
        return [
            *super().method(),
            (_("Drift"), DRIFTS[self.document.get("drift_distribution", "rectangular")], ""),
            (_("Coverage factor"), COVERAGES[self.document.get("coverage", "welch_satterthwaite")], ""),
        ]

    def _columns(self, *listed: tuple[Any, str, str]) -> list[Column]:
        points = self.result["points"]

        def figure(value: float | None, key: str) -> Figure | None:
            if value is None:
                return None
            return _expanded(value) if key.endswith("expanded_pct") else digits(value, 2)

        return [
            Column(_("Force"), "F", self.force_unit, [entered(each["force"]) for each in points]),
            Column(_("Transfer standard"), "", "", [each["standard"] for each in points]),
            *(
                Column(
                    label,
                    symbol,
                    "%",
                    [figure(each[key], key) for each in points],
                )
                for label, symbol, key in listed
                if any(each[key] is not None for each in points)
            ),
        ]

    @cached_property
    def sections(self) -> list[Section]:
        points = self.result["points"]
        reference = self._columns(
            (_("Calibration"), "W_ts", "transfer_expanded_pct"),
            (_("Drift"), "a_drift", "drift_half_width_pct"),
            (_("Reference value"), "W_rv", "reference_value_expanded_pct"),
        )
        cmc = self._columns(
            (_("Deviation"), "Δd_i", "deviation_pct"),
            (_("Decreasing"), "Δd_d", "decreasing_deviation_pct"),
            (_("Correction"), "", "correction_pct"),
            (_("Force generation"), "w_d", "generation_standard_pct"),
            ("CMC", "W", "expanded_pct"),
        )
        cmc.insert(
            -1, Column(_("Coverage factor"), "k", "", [fixed(each["coverage_factor"], 2) for each in points])
        )
        budget = [*self._columns(), *self.component_columns(points)]
        terms = enumerate(self.result["deviation_polynomial_pct"] or ())
        equation = [
            (
                f"d{'₀₁₂₃'[power]}",
                scientific(value, 5),
                "%" + (f"/{self.force_unit}{' ²³'[power - 1]}".rstrip() if power else ""),
            )
            for power, value in terms
        ]
        fitted = [_("The fitted deviation is the sum of each d times that power of F.")] if equation else []
        return [
            Section("cmc", "CMC", table=Table("CMC", cmc)),
            Section("chart", _("Deviation from the reference values"), equation, chart="study", notes=fitted),
            Section(
                "reference",
                _("Steps 1 to 3: the reference values"),
                table=Table(_("Reference value"), reference),
                notes=[
                    _("Each W has a coverage factor of its own, which is large where few positions dominate.")
                ],
            ),
            Section(
                "budget",
                _("Contributions to the uncertainty"),
                table=Table(_("Uncertainty budget"), budget),
                folded=True,
            ),
            *self.inputs(),
        ]


class ComparisonReport(MachineReport):
    def summary(self) -> list[Fact]:
        return [
            (_("Compatible"), _("Yes") if self.result["compatible"] else _("No"), ""),
            (_("Largest normalised error"), fixed(max(map(abs, self.column("e_n"))), 2), ""),
        ]

    @cached_property
    def sections(self) -> list[Section]:
        columns = [
            self.force_column,
            Column(_("Deviation"), "Δd", "%", [digits(each, 2) for each in self.column("deviation_pct")]),
            Column(_("Machine"), "W", "%", [entered(each) for each in self.column("machine_expanded_pct")]),
            Column(
                _("Reference"), "W", "%", [entered(each) for each in self.column("reference_expanded_pct")]
            ),
            Column(_("Normalised error"), "E_n", "", [fixed(each, 2) for each in self.column("e_n")]),
            Column(
                _("Compatible"), "", "", [_("Yes") if each else _("No") for each in self.column("compatible")]
            ),
        ]
        return [Section("result", _("Result"), table=Table(_("Result"), columns)), *self.inputs()]


MACHINE_REPORTS = {
    "deadweight": DeadweightReport,
    "machine-budget": BudgetReport,
    "machine-cmc": CmcReport,
    "machine-comparison": ComparisonReport,
}
