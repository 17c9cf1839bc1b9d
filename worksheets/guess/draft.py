"""This module holds a mapping while it is being guessed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise, takewhile
from statistics import fmean
from typing import Literal, NamedTuple

from worksheets.errors import listed
from worksheets.headings import Heading
from worksheets.kinds import quantity
from worksheets.mapping import IGNORED, Basis, Column, Mapping, RowRole
from worksheets.needs import Needs, Role, StepNeeds
from worksheets.table import Table
from worksheets.units import TONS, may_be_force
from worksheets.wording import gettext as _


@dataclass(eq=False)
class Candidate:
    """A candidate is a column with its rough `values`, and the role that it has been given so far."""

    table: Table
    at: int
    heading: Heading
    role: str = IGNORED
    basis: Basis = "position"
    is_settled: bool = False
    series: int | None = None
    direction: Literal["", "up", "down"] = ""
    unit: str = ""
    stated_unit: str = ""

    def give(self, role: str, basis: Basis) -> None:
        self.role, self.basis, self.is_settled = role, basis, True

    @cached_property
    def values(self) -> list[float | None]:
        return [self.table.rough(row[self.at]) for row in self.table.core]

    @cached_property
    def numbers(self) -> list[float]:
        return [value for value in self.values if value is not None]

    @cached_property
    def units(self) -> list[str]:
        in_cells = (quantity(row[self.at]).unit for row in self.table.core)
        return self.heading.units or list(filter(None, in_cells))[:1]

    @property
    def counts_up(self) -> bool:
        return all(before < after for before, after in pairwise(self.numbers))

    @property
    def is_ordinal(self) -> bool:
        """Tell whether the values are 1, 2, 3 and so on, as the numbers of the steps would be."""
        return sorted(own := set(self.numbers) - {0}) == list(range(1, len(own) + 1))

    @cached_property
    def digits(self) -> float:
        """Return the mean number of significant digits, which steps have fewer of than readings."""
        return fmean(
            [len(f"{abs(each):.9e}".split("e")[0].rstrip("0")) for each in self.numbers if each] or [99]
        )

    @property
    def has_force_unit(self) -> bool:
        return any(may_be_force(unit) or unit in TONS for unit in self.units)

    def named_among(self, roles: Sequence[Role]) -> Role | None:
        """Return the role that the heading names, by the first of their tests that any of them passes."""
        for rank in takewhile(lambda rank: any(role.names[rank:] for role in roles), count()):
            if named := [
                role for role in roles if any(test(self.heading) for test in role.names[rank : rank + 1])
            ]:
                return named[0]
        return None

    def as_column(self) -> Column:
        own = {name: getattr(self, name) for name in ("role", "series", "direction", "basis")}
        units = {"unit": self.unit[:1000], "stated_unit": self.stated_unit[:1000]}
        return Column(at=self.table.column_name(self.at), heading=self.heading.text, **own, **units)


class Doubt(NamedTuple):
    message: str
    about: list[Candidate]


class Draft:
    def __init__(self, table: Table, needs: Needs) -> None:
        self.table, self.needs = table, needs
        self.columns = [Candidate(table, at, heading) for at, heading in table.headings.items()]
        self.rows: list[RowRole] = []
        self.doubts: list[Doubt] = []
        self.notes: list[str] = []
        self.is_short = False
        """The table holds fewer loadings than the run needs, so the next one may continue it."""
        self.begins_loaded = self.ends_loaded = False
        """A table without a zero at one end may be cut there by a page break."""

    @property
    def open(self) -> list[Candidate]:
        return [each for each in self.columns if not each.is_settled]

    def having(self, role: str) -> list[Candidate]:
        return [each for each in self.columns if each.role == role]

    def has_runs_steps(self, column: Candidate) -> bool:
        steps = self.needs.forces if isinstance(self.needs, StepNeeds) else ()
        return {abs(each) for each in column.numbers} - {0} == set(map(float, steps))

    def doubt(self, message: str, about: Iterable[Candidate], **names: object) -> None:
        """Record a doubt. Its message may use %(cells)s, the first one's %(cell)s, and the `names`."""
        about = sorted(about, key=lambda each: each.at)
        cells = [each.heading.cell for each in about]
        own = (cells[0].named if cells else {}) | {"cells": listed(cell.address for cell in cells)}
        self.doubts.append(Doubt(message % (own | names), about))

    def doubt_steps(self, about: list[Candidate]) -> None:
        self.doubt(_("Cells %(cells)s each head a column of forces. Which holds the steps?"), about)

    def doubt_roles(self, about: list[Candidate], one: Role, other: Role) -> None:
        message = _("The headings in %(cells)s do not say which is “%(one)s” and which “%(other)s”.")
        self.doubt(message, about, one=one.label, other=other.label)

    @property
    def mapping(self) -> Mapping:
        columns = [each.as_column() for each in self.columns]
        return Mapping(transposed=self.table.transposed, columns=columns, rows=self.rows)


def give(columns: Iterable[Candidate], role: str, basis: Basis = "position") -> None:
    for column in columns:
        column.give(role, basis)
