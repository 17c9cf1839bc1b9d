"""With these classes a procedure says which roles it needs in a table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from worksheets.headings import Heading
from worksheets.mapping import IGNORED
from worksheets.units import alike_units
from worksheets.wording import gettext as _

HeadingTest = Callable[[Heading], bool]


def saying(*words: re.Pattern[str], but: Sequence[re.Pattern[str]] = ()) -> HeadingTest:
    """Return a test for a heading that has one of the `words`, and none of those in `but`."""
    return lambda heading: heading.says(*words) and not heading.says(*but)


@dataclass(frozen=True)
class Role:
    """A role is what a column can be for. Its values are converted to `unit`, if it has one."""

    key: str
    label: Any
    unit: str = ""
    kind: Literal["force", "reading", "display", "value", "text"] = "value"
    """A `reading` is the item's, and any series is one unless told otherwise. A `display` must be named."""
    names: Sequence[HeadingTest] = ()
    """Each of these tests settles the role. Between two roles, the earlier test wins."""
    hint: HeadingTest = lambda _heading: False
    """A heading that passes this test suggests the role, if no name settles another."""
    most: int = 1
    """A table without force steps may have so many columns of this role."""
    unit_in: Callable[[Heading, str], str] = lambda _heading, written: written
    """A role may find another unit in a heading than the one that the general rules found."""

    @property
    def units(self) -> list[str]:
        """Return the units that a column of this role can be in."""
        return [*alike_units(self.unit), "%"] if self.key == "step" else alike_units(self.unit)


class Series(NamedTuple):
    """A series is one direction of a loading, which counts from 1. `number` is the one in its name."""

    name: str
    number: int
    loading: int
    direction: Literal["up", "down"]
    is_repeat: bool = False
    """The series is one of those that are taken in the same position, to show the repeatability."""


Plan = Sequence[Series]


class Choice(NamedTuple):
    role: str
    series: int | None
    direction: str
    label: str


@dataclass(frozen=True, kw_only=True)
class Needs:
    """Needs list the roles that a procedure looks for in a table, where headings name them."""

    roles: Sequence[Role]
    required: Sequence[set[str]] = (set(),)
    """The table must have all roles of one of these sets."""
    numbers: int = 2
    """A row of data has at least so many numbers."""
    direction: str = ""
    """The direction of force chooses between a table for `tension` and one for `compression`."""
    capacity: float | None = None
    """Steps in per cent refer to this force, unless the file or the mapping gives another."""

    def role(self, key: str) -> Role | None:
        return next((role for role in self.roles if role.key == key), None)

    def is_met(self, keys: set[str]) -> bool:
        return any(each <= keys for each in self.required)

    @property
    def choices(self) -> list[Choice]:
        """Return all that a column can be."""
        own = [Choice(role.key, None, "", str(role.label)) for role in self.roles]
        return [Choice(IGNORED, None, "", _("Ignored")), *own]


@dataclass(frozen=True, kw_only=True)
class StepNeeds(Needs):
    """Step needs describe a table of series over force steps. Their `roles` begin with `step_roles`."""

    main: Role
    """Every series must have this role."""
    force_role: Role
    """Without a column of steps, this role's values lead to the run's `forces`."""
    plans: Sequence[Plan]
    """The series that the run can have, shortest first."""
    forces: Sequence[Decimal] = ()
    records_forces: bool = False
    parts: int = 1
    """The steps are shared among so many machines or standards, each with zeros of its own."""
    part_of: Callable[[Decimal], int] = lambda _force: 0

    @property
    def measured(self) -> list[Role]:
        """Return the roles of which each series has a column."""
        return [role for role in self.roles if role.kind != "text" and role.key not in ("step", "preload")]

    def in_order(self, rows: int) -> list[Decimal]:
        """Return the forces of so many rows from zero through the run's steps to zero, or [] if none fit."""
        zero, up = [Decimal(0)], list(self.forces)
        orders = (zero + up + zero, zero + up + up[-2::-1] + zero)
        return next((each for each in orders if up and len(each) == rows), [])

    @property
    def choices(self) -> list[Choice]:
        named = {(each.loading, each.direction): each.name for plan in self.plans for each in plan}
        places: list[tuple[int, str, str]] = [
            (number, way, name) for (number, way), name in sorted(named.items(), key=_up_first)
        ]
        for number in sorted({number for number, _way in named}):
            places.append((number, "", _("loading %(number)s, up and down") % {"number": number}))
        keys = {role.key for role in self.measured}
        return [each for each in super().choices if each.role not in keys] + [
            Choice(role.key, number, way, f"{role.label}: {name}")
            for role in self.measured
            for number, way, name in [*places, (None, "", _("all series"))]
        ]


def _up_first(item: tuple[tuple[int, str], str]) -> tuple[int, bool]:
    (number, direction), _name = item
    return number, direction == "down"


def step_roles(force_unit: str) -> list[Role]:
    """Return the roles that place a reading: its step, and in a row for each reading its series."""
    return [
        Role("step", _("Force step"), force_unit, "force"),
        Role("series", _("Name of the series"), kind="text"),
        Role("direction", _("Increasing or decreasing"), kind="text"),
        Role("position", _("Mounting position"), kind="text"),
    ]
