"""This module holds the base of the DKD-R 3-3 report, which its tables and sentences are built from."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from laboratory.wording import shown
from procedures.cycles.report import CycleReport


class Dkd33Figures(CycleReport):
    @property
    def is_coefficient(self) -> bool:
        """Tell whether the result is a transmission coefficient, and not an error of indication."""
        return bool(self.result["model"] == "coefficient")

    def of_force(self, force: float) -> StrOrPromise:
        return format_lazy(_("of {force} {unit}"), force=shown(force), unit=self.force_unit)
