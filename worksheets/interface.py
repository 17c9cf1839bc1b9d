"""These classes hold the options that a reader takes, and the readings that it returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from worksheets.mapping import Mapping


@dataclass(frozen=True)
class Options:
    """Options are the user's choices for a file that is ambiguous."""

    decimal_sign: str = ""
    sheet: str = ""
    mass_as_force: tuple[str, ...] = ()
    """The keys of `MASS_AS_FORCE` that the user has confirmed to mean force."""
    mapping: Mapping | None = None
    """One without `columns` only picks the table."""
    saved: dict[str, Mapping] = field(default_factory=dict)
    """One of these is used in place of a guess, if the table has its headings."""
    attended: bool = False
    """A person will confirm the mapping, so a doubt does not refuse the file."""
    leave_empty: bool = False
    """A reading that is missing or damaged becomes a gap, and does not refuse the file."""

    @property
    def answers(self) -> list[tuple[str, str]]:
        """Return the name and value of each choice that was made, for a page to pass on."""
        given = [("decimal_sign", self.decimal_sign), ("sheet", self.sheet)]
        return [each for each in given if each[1]] + [("mass_as_force", each) for each in self.mass_as_force]


class Gap(NamedTuple):
    """A gap is a `field` that was left empty, or a `cell` that was left out. Either may be ""."""

    field: str
    cell: str
    message: str


@dataclass(frozen=True)
class FileReadings:
    """A file gives `readings` in their stored shape, and in `cells` the address of each dotted field."""

    readings: dict[str, Any]
    notes: list[str]
    cells: dict[str, str]
    mapping: Mapping | None = field(default=None, kw_only=True)
    gaps: list[Gap] = field(default_factory=list, kw_only=True)
