"""This report shows a machine's comparison with a national one."""

from functools import cached_property

from django.utils.translation import gettext_lazy as _

from budgets.section import Fact, Section
from laboratory.tabular import Column, Table, digits, entered, fixed
from traceability.reports.machine import MachineReport


class ComparisonReport(MachineReport):
    def summary(self) -> list[Fact]:
        return [
            (_("Compatible"), _("Yes") if self.result["compatible"] else _("No"), ""),
            (_("Largest normalised error"), fixed(max(map(abs, self.column("e_n"))), 2), ""),
        ]

    @cached_property
    def sections(self) -> list[Section]:
        references = [entered(each) for each in self.column("reference_expanded_pct")]
        compatible = [_("Yes") if each else _("No") for each in self.column("compatible")]
        columns = [
            self.force_column,
            Column(_("Deviation"), "Δd", "%", [digits(each, 2) for each in self.column("deviation_pct")]),
            Column(_("Machine"), "W", "%", [entered(each) for each in self.column("machine_expanded_pct")]),
            Column(_("Reference"), "W", "%", references),
            Column(_("Normalised error"), "E_n", "", [fixed(each, 2) for each in self.column("e_n")]),
            Column(_("Compatible"), "", "", compatible),
        ]
        return [Section("result", _("Result"), table=Table(_("Result"), columns)), *self.inputs()]
