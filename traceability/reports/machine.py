"""This module holds what the reports of all machine studies share."""

from django.utils.translation import gettext_lazy as _

from budgets.report import Report
from budgets.section import Fact, Section
from calibrations.models import Machine
from forcemath.rounding import round_up
from laboratory.tabular import Cell, Column, Figure, Table, entered, fixed
from traceability.tables import TABLES, TITLES


def rounded_up(value: float) -> Figure:
    """Round an uncertainty up, as a release does when it writes the machine's ranges."""
    return Figure(value, round_up(value))


class MachineReport(Report):
    guideline = "EURAMET cg-4, version 3.0"
    chart_module = "traceability.charts"
    certificate_template = ""

    def method(self) -> list[Fact]:
        return [(_("Kind"), Machine.Kind(self.result["kind"]).label, "")] if "kind" in self.result else []

    def summary(self) -> list[Fact]:
        return [(_("Expanded uncertainty W"), self.expanded_span, "")]

    def expanded(self, of: str | None = None) -> list[Figure]:
        return [rounded_up(each.value) for each in super().expanded(of)]

    def inputs(self) -> list[Section]:
        """Return a folded section for each of the document's tables, as it was entered."""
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
