"""This module reads a table's shape from its column of steps, and compares other columns with that."""

from functools import cached_property
from itertools import groupby, pairwise
from math import ceil
from statistics import median

from worksheets.body import label_of, names_zero
from worksheets.guess.draft import Candidate
from worksheets.needs import StepNeeds
from worksheets.stated_units.columns import stated_units
from worksheets.units import FORCES, MASSES, TONS

_NEWTONS = {unit: float(size) for unit, size in FORCES.items()}
_NEWTONS |= {unit: _NEWTONS[f"{MASSES.get(unit, 't')}f"] for unit in (*MASSES, *TONS)}


class Shape:
    """A shape holds the `column` that orders the rows, and the magnitude of its force in each row."""

    def __init__(self, column: Candidate, needs: StepNeeds) -> None:
        self.column, self.needs, table, role = column, needs, column.table, needs.roles[0]
        self.unit = stated_units(table, table.core, {column.at: role})[column.at].unit or role.unit
        top = max(map(abs, column.numbers), default=0)
        zeros = [0.0 if names_zero(label_of(row, column.at)) else None for row in table.core]
        # A force that was measured is only nearly zero.
        self.forces = [
            zero if value is None else abs(value) if 1000 * abs(value) > top else 0
            for value, zero in zip(column.values, zeros, strict=True)
        ]
        self.is_labelled = False
        """Each row is one reading, and names its series."""
        self.is_numbered = False
        """The rows name their series alike, and each with a number."""

    def scale(self, unit: str) -> float:
        """Return the factor from a unit to the run's, or 1 for a unit that is not known."""
        return _NEWTONS.get(unit, own := _NEWTONS[self.needs.roles[0].unit]) / own

    @cached_property
    def stretches(self) -> list[list[float]]:
        """Return the forces of each loading, without the preloads."""
        forces = [each for each in self.forces if each is not None]
        runs, top = (
            [list(run) for is_loaded, run in groupby(forces, bool) if is_loaded],
            max(forces, default=0),
        )
        return [run for run in runs if min(run) < 0.9 * top] or runs[:1]

    @cached_property
    def top(self) -> int:
        """Return the first row with the top step."""
        forces = [force or 0 for force in self.forces]
        return forces.index(max(forces))

    @cached_property
    def descends(self) -> bool:
        return any(after < before for run in self.stretches for before, after in pairwise(run))

    @property
    def rounds(self) -> int:
        return max(1, len(self.stretches) // self.needs.parts)

    def expected(self, plan: int = 0) -> int:
        """Return how many series' columns a table of this shape needs for one of the plans."""
        series = self.needs.plans[plan]
        if self.descends or self.rounds > 1:
            series = [each for each in series if each.direction == "up"]
        return 1 if self.is_labelled else ceil(len(series) / self.rounds)

    def pairs(self, other: Candidate) -> list[tuple[float, float]]:
        pairs = zip(self.forces, other.values, strict=True)
        return [(force, value) for force, value in pairs if force is not None and value is not None]

    def _slopes(self, other: Candidate) -> list[float]:
        return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(self.pairs(other)) if a[0] != b[0]]

    def slope(self, other: Candidate) -> float:
        return abs(median(self._slopes(other) or [0]))

    def is_followed_by(self, other: Candidate) -> bool:
        """Tell whether a column rises and falls with the load, unlike a counter or an error."""
        slopes, usual = self._slopes(other), median(self._slopes(other) or [0])
        along = sum(0 < each / usual < 3 for each in slopes) if usual else 0
        return along >= 0.6 * len(slopes) > 0 and not (
            other.counts_up and self.forces[-1] == 0 and other.values[-1]
        )

    def miss(self, other: Candidate) -> float:
        """Return how far a column's values usually are from their steps, as a share of these."""
        scale = self.scale(next(iter(other.units), self.unit)) / self.scale(self.unit)
        return median(
            [abs(abs(value) * scale / force - 1) for force, value in self.pairs(other) if force] or [1]
        )

    def is_near(self, other: Candidate) -> bool:
        return self.miss(other) <= 0.1
