"""These reports show a machine's budget from its model, and the force of one weight."""

from functools import cached_property

from django.utils.translation import gettext_lazy as _

from budgets.section import Fact, Section
from laboratory.tabular import Column, Table, entered, measured, scientific, uncertainty
from laboratory.wording import shown
from traceability.reports.machine import MachineReport
from traceability.tables import EFFECTS

WEIGHT = {"mass": _("Mass"), "gravity": _("Gravity"), "air_density": _("Air density")}
MODEL_PARTS = {"ratio": _("Ratio"), "calibration": _("Calibration"), "use": _("Use")}
MASS_KINDS = {"conventional": _("Conventional mass"), "true": _("True mass")}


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
    component_names = {name: (label, "") for name, label in (WEIGHT | MODEL_PARTS | EFFECTS).items()}

    @property
    def force_column(self) -> Column:
        forces = [entered(each) for each in self.column("nominal_force")]
        return Column(_("Nominal force"), "F", self.force_unit, forces)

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
        note = _("W is twice the combined uncertainty, plus the deviation’s magnitude.")
        return [
            Section("result", _("Result"), table=Table(_("Result"), result), notes=[note]),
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
        if document.get("mass_kind"):
            facts.append((_("Mass"), MASS_KINDS[document["mass_kind"]], ""))
        return facts
