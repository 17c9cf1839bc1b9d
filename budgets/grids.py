"""The grid of each procedure that is typed at the bench. A new one adds an entry."""

from typing import Any

from budgets.cycles.grid import CycleGrid
from budgets.grid import Grid
from budgets.iso376.grid import Iso376Grid
from budgets.iso7500.grid import Iso7500Grid
from calibrations.models import Run
from calibrations.services.bench import unread_problems

GRIDS: dict[str, type[Grid]] = {"dkd-r-3-3": CycleGrid, "iso-376": Iso376Grid, "iso-7500-1": Iso7500Grid}


def grid_of(run: Run) -> Grid:
    return GRIDS[run.calibration.procedure](run)


def live_state(run: Run) -> dict[str, Any]:
    """What the bench shows after each save: the figures so far, and what is wrong or suspect."""
    live = GRIDS[run.calibration.procedure].live(run)
    return {
        "version": run.version,
        "figures": {key: str(figure) for key, figure in live.figures.items() if figure},
        "provisional": live.provisional,
        "errors": dict(unread_problems(run)),
        "suspects": dict(live.suspects),
        "kept": {field: each["reason"] for field, each in run.kept_readings.items()},
    }
