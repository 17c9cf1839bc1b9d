"""These classes hold the options that a file reader takes, and the readings that it returns."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Options:
    """Holds the user's choices for a file that is ambiguous."""

    decimal_sign: str = ""
    sheet: str = ""


@dataclass(frozen=True)
class FileReadings:
    """Holds `readings` in their stored shape. `cells` gives the address in the file of each dotted field."""

    readings: dict[str, Any]
    notes: list[str]
    cells: dict[str, str]
