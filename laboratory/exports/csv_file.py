"""This module writes CSV that Excel opens correctly on a double click."""

import re
from collections.abc import Sequence
from datetime import date

from laboratory.exports.content import Sheet, Value
from laboratory.tabular import Figure, Scientific
from laboratory.wording import decimal_sign, typed

_FORMULA = re.compile(r"[\t\r']|\s*[=+\-@＝＋－＠]")
# A spreadsheet turns 0042 into 42, 12E3 into 12000 and 3-4 into a date. A short whole number survives.
_CONVERTED = re.compile(r"(?![1-9]\d{0,10}$)[.,(]?\d[\d\s.,:/%)-]*(?:[eE][+-]?\d+)?$")


def _needs_mark(text: str) -> bool:
    return bool(_FORMULA.match(text) or _CONVERTED.match(text))


def unescaped(text: str) -> str:
    """Remove the apostrophe that the export puts before text that looks like a formula or a number."""
    return text[1:] if text.startswith("'") and _needs_mark(text[1:]) else text


def as_csv(sheets: Sequence[Sheet]) -> bytes:
    separator = ";" if decimal_sign() == "," else ","
    parts = []
    for block in (block for sheet in sheets for block in sheet.blocks):
        rows = [*([[block.title]] if block.title else []), *block.head, *block.rows]
        parts.append("".join(separator.join(map(_field, row)) + "\r\n" for row in rows))
    return "\r\n".join(parts).encode("utf-8-sig")


def _field(value: Value) -> str:
    if isinstance(value, Figure):
        return typed(value.rounded)
    if isinstance(value, Scientific):
        return typed(f"{value.value:.{value.significant_digits - 1}E}")
    if isinstance(value, date):
        return value.isoformat()
    if not (text := str(value or "")):
        return ""
    return '"' + "'" * _needs_mark(text) + text.replace('"', '""') + '"'
