"""The grid of each procedure that is typed at the bench. A new one adds an entry."""

from budgets.cycles.grid import CycleGrid
from budgets.grid import Grid
from budgets.iso376.grid import Iso376Grid
from budgets.iso7500.grid import Iso7500Grid
from calibrations.models import Run

GRIDS: dict[str, type[Grid]] = {"dkd-r-3-3": CycleGrid, "iso-376": Iso376Grid, "iso-7500-1": Iso7500Grid}


def grid_of(run: Run) -> Grid:
    return GRIDS[run.calibration.procedure](run)
