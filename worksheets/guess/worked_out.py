"""This module tells by its numbers whether a column is the mean or a fit of the series.

A match counts only where chance is unlikely to give it, for the series of a coarse display agree anyway.
"""

from itertools import combinations

import numpy as np

from forcemath.schema import Array
from worksheets.guess.draft import Candidate
from worksheets.guess.shape import Shape
from worksheets.kinds import rough_value

# The chance that a true series matches. A heading that calls the column a series needs far more against it.
_CHANCE, _CHANCE_IF_HEADED = 1e-2, 1e-6
_MOST_PEERS = 8


def is_worked_out(column: Candidate, peers: list[Candidate], shape: Shape, *, is_headed: bool) -> bool:
    rows = [at for at, force in enumerate(shape.forces) if force and column.values[at] is not None]
    zero = shape.forces.index(0) if 0 in shape.forces else 0
    full = [each for each in peers if all(each.values[at] is not None for at in rows)][:_MOST_PEERS]
    if len(rows) < 3 or not full:
        return False
    forces, own = (np.array([values[at] for at in rows], float) for values in (shape.forces, column.values))
    others = np.array([[each.values[at] for at in rows] for each in full], float)
    zeros = np.array([[each.values[zero] or 0] for each in full])
    digit = _last_digit(column, rows, own)
    limit = _CHANCE_IF_HEADED if is_headed else _CHANCE

    def chance_by_scatter(powers: range) -> float:
        """Return how likely a series keeps within a digit of a curve, given the scatter of the others."""
        free = len(set(forces)) - len(powers)
        scatter = np.median(np.linalg.norm(_residuals(forces, (others - zeros).T, powers), axis=0))
        return min(1, 0.6 * digit * np.sqrt(free) / scatter) ** free if free > 0 and scatter else 1

    for powers in (range(lowest, degree + 1) for degree in (1, 2, 3) for lowest in (1, 0)):
        if (
            np.abs(_residuals(forces, own, powers)).max() <= 0.75 * digit
            and chance_by_scatter(powers) < limit
        ):
            return True
    subsets = [
        list(each) for size in range(2, len(full) + 1) for each in combinations(range(len(full)), size)
    ]
    for values, target in ((others, own), (others - zeros, own - (column.values[zero] or 0))):
        # One coincidence puts a smooth series at the mean of the others, and only scatter makes that rarer.
        at_widest = 2 * digit / max(np.ptp(values, axis=0).max(), 2 * digit)
        chance = at_widest * chance_by_scatter(range(1, 3))
        means = (values[subset].mean(axis=0) for subset in subsets)
        if chance * len(subsets) < limit and any(
            np.abs(mean - target).max() <= 1.01 * digit for mean in means
        ):
            return True
    return False


def is_deflection(column: Candidate, series: Candidate) -> bool:
    """Tell whether a column under another heading is a series less its first reading."""
    pairs = [(one, other) for one, other in zip(column.values, series.values, strict=True) if one and other]
    offsets = [other - one for one, other in pairs]
    is_shifted = len(pairs) > 2 and max(offsets) - min(offsets) < 1e-9 * max(
        abs(one) for one, _other in pairs
    )
    return is_shifted and not column.values[0] and column.heading.stem != series.heading.stem


def _last_digit(column: Candidate, rows: list[int], values: Array) -> float:
    """Return the place of a column's last digit, which for a formula's value is the arithmetic's own."""
    written = (rough_value(column.table.core[at][column.at]) for at in rows)
    exponent = min((int(each.as_tuple().exponent) for each in written if each), default=0)
    return max(10.0 ** min(exponent, 0), 1e-11 * float(np.abs(values).max()))


def _residuals(forces: Array, values: Array, powers: range) -> Array:
    design = np.stack([(forces / forces.max()) ** power for power in powers], axis=1)
    return values - design @ np.linalg.lstsq(design, values, rcond=None)[0]
