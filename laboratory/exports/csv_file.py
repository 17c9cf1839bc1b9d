"""This module writes CSV that Excel opens correctly on a double click."""

from collections.abc import Sequence
from datetime import date

from laboratory.exports.content import Sheet, Value
from laboratory.tabular import Figure, Scientific
from laboratory.wording import decimal_sign, typed
from worksheets.formats.apostrophe import needs_mark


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
    return '"' + "'" * needs_mark(text) + text.replace('"', '""') + '"'
