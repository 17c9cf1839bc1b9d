"""Readings far from the straight line that the others follow.

Each plausible line blames the cells that lie off it. The line that needs the fewest and likeliest slips
wins, and where several tie, only a cell that all of them blame is marked.
"""

from collections.abc import Iterator
from itertools import combinations
from math import log
from typing import NamedTuple

from forcemath.messages import say
from forcemath.rounding import about
from forcemath.suspects import slips
from forcemath.suspects.grid import Cell, Grid, Loading, unmarked

# Non-linearity and hysteresis of 5 % of full scale are each 20 % of a reading at the lowest steps.
OF_READING = 0.4
# Of the top deflection: what a loading may leave behind, and what a zero may wander before it.
UNLOADING, LOADING = 0.03, 0.005
DIGITS = 2

# In halves of a slip. A sensitivity known beforehand outweighs one reading, but not two that agree.
SLIP, UNEXPLAINED, OTHER_SENSITIVITY = 2, 4, 3
# A zero that another loading confirms is the last cell to be blamed.
CONFIRMED_ZERO = 5


class Misfit(NamedTuple):
    expected: float
    slip: slips.Slip | None


class Verdict(NamedTuple):
    cost: int
    misfits: dict[Cell, Misfit]


def mark_slips(grid: Grid, sensitivity: float | None) -> dict[Cell, Misfit]:
    """Mark the cells that a slip explains, and return all that lie off the line."""
    loadings = [loading for loading in grid.loadings if unmarked(loading.up + loading.down)]
    slope = grid.slope()
    if slope and agrees(slope, sensitivity) and all(_fits(grid, loading, slope) for loading in loadings):
        return {}
    verdicts = [_judge(grid, loadings, each, sensitivity) for each in _slopes(grid, loadings, sensitivity)]
    misfits = _best(verdicts).misfits if verdicts else {}
    for cell, misfit in misfits.items():
        if misfit.slip:
            slips.mark(cell, misfit.slip)
    return misfits


def mark_outliers(misfits: dict[Cell, Misfit]) -> None:
    for cell in unmarked(misfits):
        message = say(
            "The other readings suggest about {expected} here, not {reading}. Check the value and its row.",
            expected=about(misfits[cell].expected, 2),
            reading=cell.reading,
        )
        cell.mark("outlier", message)


def tolerance(grid: Grid, cell: Cell, slope: float) -> float:
    """How far from the line an honest reading of a poor transducer may lie."""
    of_top = UNLOADING if cell.unloading or not cell.force else LOADING
    return abs(slope) * (OF_READING * cell.force + of_top * grid.top_force) + DIGITS * grid.resolution


def agrees(slope: float, sensitivity: float | None) -> bool:
    return not sensitivity or abs(abs(slope / sensitivity) - 1) <= OF_READING


def _fits(grid: Grid, loading: Loading, slope: float) -> bool:
    origin = loading.origin
    return origin is not None and not _against(grid, loading, slope, origin).cost


def _against(grid: Grid, loading: Loading, slope: float, origin: float) -> Verdict:
    cost, misfits = 0, {}
    for cell in unmarked(loading.zeros + loading.up + loading.down):
        expected = origin + slope * cell.force
        allowed = tolerance(grid, cell, slope)
        if abs(cell.reading - expected) > allowed:
            slip = slips.explain(cell.reading, expected, allowed)
            misfits[cell] = Misfit(expected, slip)
            if not cell.force and _is_confirmed(grid, loading, cell, allowed):
                cost += CONFIRMED_ZERO
            else:
                cost += SLIP if slip else UNEXPLAINED
    return Verdict(cost, misfits)


def _is_confirmed(grid: Grid, loading: Loading, zero: Cell, allowed: float) -> bool:
    others = (cell for other in grid.loadings if other is not loading for cell in unmarked(other.zeros))
    return any(abs(cell.reading - zero.reading) <= allowed for cell in others)


def _judge(grid: Grid, loadings: list[Loading], slope: float, sensitivity: float | None) -> Verdict:
    """All loadings share the slope, but each has its own zero: the display may have been tared between."""
    cost = 0 if agrees(slope, sensitivity) else OTHER_SENSITIVITY
    misfits: dict[Cell, Misfit] = {}
    for loading in loadings:
        lowest = unmarked(loading.zeros) + unmarked(loading.up)[:2] + unmarked(loading.down)[:1]
        best = _best([_against(grid, loading, slope, cell.reading - slope * cell.force) for cell in lowest])
        cost += best.cost
        misfits |= best.misfits
    return Verdict(cost, misfits)


def _best(verdicts: list[Verdict]) -> Verdict:
    cost = min(verdict.cost for verdict in verdicts)
    first, *tied = (verdict.misfits for verdict in verdicts if verdict.cost == cost)
    return Verdict(cost, {cell: first[cell] for cell in first if all(cell in other for other in tied)})


def _slopes(grid: Grid, loadings: list[Loading], sensitivity: float | None) -> list[float]:
    """The slopes worth trying, the likeliest first, and one of any that are within about 10 %."""
    slopes: dict[tuple[bool, int], float] = {}
    known = (sensitivity, -sensitivity) if sensitivity else ()
    for slope in (grid.slope(), *known, *_chords(loadings)):
        if abs(slope) * grid.top_force > DIGITS * grid.resolution:
            slopes.setdefault((slope > 0, round(10 * log(abs(slope)))), slope)
    return list(slopes.values())


def _chords(loadings: list[Loading]) -> Iterator[float]:
    for loading in loadings:
        loaded = unmarked(loading.up) or unmarked(loading.down)
        spread = loaded[:: -max(1, len(loaded) // 3)]
        for first, second in combinations(unmarked(loading.zeros)[:1] + spread, 2):
            yield (second.reading - first.reading) / (second.force - first.force)
