"""These functions tell what a cell looks like, before the table's decimal sign is known."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from worksheets.cells import Cell, Row
from worksheets.numbers import interpretations
from worksheets.units import unit_named

_MISSING = re.compile(r"[-−–—‐‑_./=:+*]*|#?n[/.]? ?[av]\.?|k\. ?a\.?|nan|none|null|x|entfällt", re.I)
_FORMULA_ERROR = re.compile(r"#[A-ZÄÖÜ/0_]+[!?]|#N/A|#NV|#{3,}|Err:\d+|Fehler:\d+")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s.,]+)")
_ZERO_LABEL = re.compile(
    r"(?:(?:0|zero|null(?:punkt|signal)?|return|rückkehr|before|after|end|ende|vorher|nachher|vor|nach"
    r"|loading|unloading|belastung|entlastung)\b[\s(),]*)+",
    re.I,
)
_ZERO = re.compile("0|zero|null", re.I)
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d+", re.I)
_SUMMARY = re.compile(
    r"(?:totals?|sum|summe|gesamt|mean|average|mittel(?:wert)?|promedio|m[eé]dia|moyenne):?", re.I
)
_DATE_OR_TIME = re.compile(r"\d{1,4}([./-])\d{1,2}\1\d{2,4}\b|\d{1,2}:\d\d")
_NUMBER_START = re.compile(r"[^\w#(\[]{0,2}\d|\(\d+[.,]\d|\W?[OoIl][.,]\d")


class Quantity(NamedTuple):
    digits: str
    unit: str | None
    meanings: dict[str, Decimal]
    """The value under each decimal sign that the digits allow."""


@lru_cache(maxsize=8192)
def _quantity(text: str) -> Quantity:
    # Excel's mark for a number kept as text can survive an export.
    text = text.removeprefix("'")
    match = _WITH_UNIT.fullmatch(text)
    unit = unit_named(match[2]) if match else None
    digits = match[1] if match and unit else text
    return Quantity(digits, unit, interpretations(digits))


def quantity(cell: Cell) -> Quantity:
    """Split a cell's text into its digits and its unit, with the values that the digits can mean."""
    return _quantity(cell.text) if len(cell.text) <= 60 else Quantity(cell.text, None, {})


def is_numeric(cell: Cell) -> bool:
    return bool(cell.text and quantity(cell).meanings)


def rough_value(cell: Cell) -> Decimal | None:
    """Return the smallest value that a cell can mean. It serves to spot zeros and trends, not to store."""
    return min(quantity(cell).meanings.values(), key=abs, default=None)


def is_zero(cell: Cell) -> bool:
    """Tell whether a cell means a force of 0, also as "0 (return)" or "Nullpunkt"."""
    if is_numeric(cell):
        return rough_value(cell) == 0
    return len(cell.text) < 60 and bool(_ZERO_LABEL.fullmatch(cell.text) and _ZERO.search(cell.text))


def is_missing(cell: Cell) -> bool:
    return bool(_MISSING.fullmatch(cell.text))


def is_formula_error(cell: Cell) -> bool:
    return bool(_FORMULA_ERROR.fullmatch(cell.text))


def is_shortened(cell: Cell) -> bool:
    """Tell whether a cell looks like a long serial number that a spreadsheet has turned into 1.2E+11."""
    return bool(_SHORTENED.fullmatch(cell.text))


def is_summary_label(cell: Cell) -> bool:
    return bool(_SUMMARY.fullmatch(cell.text))


def is_like_number(cell: Cell) -> bool:
    """Tell whether a cell holds a number, a mistyped number or a formula's error."""
    begins = _NUMBER_START.match(cell.text) and not _DATE_OR_TIME.match(cell.text)
    return is_numeric(cell) or is_formula_error(cell) or bool(begins and not is_words(cell))


def number_columns(row: Row) -> list[int]:
    """Return the columns that hold numbers, damaged ones included, so that a refusal can name them."""
    return [
        column
        for column, cell in row.cells.items()
        if is_numeric(cell) or (is_like_number(cell) and re.search(r"\d[.,]\d\d", cell.text))
    ]


def is_words(cell: Cell) -> bool:
    if is_numeric(cell) or is_formula_error(cell) or is_missing(cell):
        return False
    return bool(re.search(r"[^\W\d_]{3}|°", cell.text) or _DATE_OR_TIME.match(cell.text))
