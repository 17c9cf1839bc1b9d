"""What a reader takes besides the file, and what it gives back."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Options:
    """What the user settles where the file is ambiguous."""

    decimal_sign: str = ""
    sheet: str = ""


@dataclass(frozen=True)
class FileReadings:
    """`readings` is the stored shape; `cells` has the address of each field, such as `cycles.1.up.2`."""

    readings: dict[str, Any]
    notes: list[str]
    cells: dict[str, str]
