"""This module lays out the ISO 376 grid: that of sequence A, with the two readings of the creep test."""

from django.utils.translation import gettext as _

from calibrations.models import Run
from forcemath.iso376.document import DECREASING
from procedures.cycles.bench import CycleGrid


class Iso376Grid(CycleGrid):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        needed = run.method["case"] not in DECREASING
        first = _("Apply or remove the top force, and read after 30 s.") if needed else ""
        self.extras = [
            self.cell("creep.at_30s", _("Creep test, after 30 s"), first),
            self.cell("creep.at_300s", _("Creep test, after 300 s"), first and _("Read again after 300 s.")),
        ]
        self.order = [*self.order, *(self.extras if needed else ())]
