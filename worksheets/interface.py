"""These classes hold the options that a file reader takes, and the readings that it returns."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Options:
    """Holds the user's choices for a file that is ambiguous."""

    decimal_sign: str = ""
    sheet: str = ""
    mass_as_force: tuple[str, ...] = ()
    """The keys of `MASS_AS_FORCE` that the user has confirmed to mean force."""

    @property
    def answers(self) -> list[tuple[str, str]]:
        """Return the name and value of each choice that was made, for a page to pass on."""
        given = [("decimal_sign", self.decimal_sign), ("sheet", self.sheet)]
        return [each for each in given if each[1]] + [("mass_as_force", each) for each in self.mass_as_force]


@dataclass(frozen=True)
class FileReadings:
    """Holds `readings` in their stored shape. `cells` gives the address in the file of each dotted field."""

    readings: dict[str, Any]
    notes: list[str]
    cells: dict[str, str]
