"""Readings off the curve that the rest of their run follows."""

from itertools import pairwise

import numpy as np

from forcemath.suspects import slips
from forcemath.suspects.grid import Cell, Grid, Loading, unmarked
from forcemath.suspects.scatter import EXTRAPOLATED, Model, bends, columns_by, find_slips

# Non-linearity and hysteresis of 5 % of the top deflection are each 20 % of a reading at the lowest steps.
FAR_OF_READING, FAR_OF_TOP = 0.4, 0.03
# Two zeros this close, as a share of the top deflection, confirm each other.
SAME_ZERO = 0.001
# The odds of a slip in a confirmed or tared zero, beside a reading's of 1.
TRUSTED_ZERO = 0.01


def mark_far_off(grid: Grid, sensitivity: float | None) -> None:
    """Mark the wrong signs, decimal signs and zeros that a straight line shows, even in a whole series.

    The first two readings cannot outvote each other, so a `sensitivity` known beforehand judges them.
    """
    slope, loaded = grid.slope(), sum(1 for cell in grid.cells if cell.force)
    if loaded < 3 and not sensitivity:
        return
    if loaded < 3 and sensitivity:
        slope = np.copysign(sensitivity, slope)
    top = abs(slope) * grid.top_force
    far_off = {}
    for loading in grid.loadings:
        for zero in unmarked(loading.zeros)[:1]:
            for cell in unmarked(loading.up + loading.down):
                expected = zero.reading + slope * cell.force
                allowed = FAR_OF_READING * abs(slope) * cell.force + 2 * grid.resolution
                is_far = abs(cell.reading - expected) > allowed + FAR_OF_TOP * top
                if is_far and (loaded < 3 or _is_confirmed(grid, zero, top)):
                    far_off[cell] = slips.explain(cell.field, cell.reading, expected, allowed)
    # Two readings that both disagree with the sensitivity speak against the sensitivity.
    if not len(far_off) == loaded == 2:
        for cell, found in far_off.items():
            cell.finding = found


def mark_outliers(grid: Grid, without: set[Cell]) -> None:
    """Mark the readings and zeros that the scatter of the run cannot explain."""
    top = abs(grid.slope()) * grid.top_force
    rows = [
        (loading, cell)
        for loading in grid.loadings
        for cell in unmarked(loading.cells)
        if cell not in without
    ]
    loaded = {loading for loading, cell in rows if cell.force}
    rows = [(loading, cell) for loading, cell in rows if loading in loaded]
    if top <= grid.resolution or len(rows) < len(loaded) + 3:
        return
    for place, size, uncertainty in find_slips(_model(grid, rows, top)):
        if place < len(rows):
            loading, cell = rows[place]
            expected = cell.reading - size * top
            cell.finding = slips.explain(cell.field, cell.reading, expected, 5 * uncertainty * top)
            if not cell.finding:
                cell.finding = slips.outlier(cell.field, cell.reading, expected, grid.readings)
                if _just_fails_to_grow(grid, loading, cell, size * top):
                    cell.finding["code"] = "not_growing"


def _model(grid: Grid, rows: list[tuple[Loading, Cell]], top: float) -> Model:
    loadings, cells = zip(*rows, strict=True)
    share = np.array([cell.force for cell in cells]) / grid.top_force
    down = np.array([cell.unloading for cell in cells], dtype=float)
    one, loaded = np.ones(len(cells)), np.sign(share)
    bow, twist, wave = bends(share)
    left_behind, recovery = down * (1 - share), down * (1 - loaded)
    steps = columns_by(share.tolist(), loaded)
    effects = [
        *(bow, 0.3 * twist, 0.1 * wave, 0.05 * loaded),  # Non-linearity.
        *(down * bow, 0.2 * down * twist, 0.05 * down * wave),  # Hysteresis.
        *(0.3 * left_behind, 0.2 * recovery, 0.2 * down * share),  # Zero return and creep.
        columns_by([loading.position for loading in loadings], share, 0.2 * bow, 0.05 * twist),  # Rotation.
        columns_by(
            loadings, 0.1 * share, 0.1 * down * bow, 0.1 * left_behind, 0.1 * recovery
        ),  # Repeatability.
        0.05 * steps,  # The machine.
    ]
    groups = np.hstack([steps, columns_by(list(zip(loadings, down, strict=True)), share)[:, 1:]])
    odds = [TRUSTED_ZERO if not cell.force and _is_trusted(grid, cell, top) else 1 for cell in cells]
    if share[-1] > share[:-1].max() or (share[-1] and down[-1] and not share @ down > share[-1]):
        odds[-1] = EXTRAPOLATED
    return Model(
        values=np.array([cell.reading for cell in cells]) / top,
        resolution=one * grid.resolution / top,
        free=np.column_stack([share, columns_by(loadings, one)]),
        effects=np.column_stack(effects),
        noises=(one, np.where(loaded, np.hypot(0.05, share), 0.2)),
        groups=groups,
        odds=np.array(odds),
    )


def _is_trusted(grid: Grid, zero: Cell, top: float) -> bool:
    return zero.reading == 0 or _is_confirmed(grid, zero, top)


def _is_confirmed(grid: Grid, zero: Cell, top: float) -> bool:
    near = SAME_ZERO * top + grid.resolution
    return any(abs(other.reading - zero.reading) <= near for other in grid.zeros if other is not zero)


def _just_fails_to_grow(grid: Grid, loading: Loading, cell: Cell, size: float) -> bool:
    slope = grid.slope()
    pairs = (pair for series in (loading.up, loading.down) for pair in pairwise(series) if cell in pair)
    is_near = abs(size) <= FAR_OF_READING * abs(slope) * cell.force
    return is_near and any(slope * (upper.reading - lower.reading) <= 0 for lower, upper in pairs)
