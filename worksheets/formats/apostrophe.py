"""This module knows which texts a CSV file marks with an apostrophe, so that they stay text."""

import re

_FORMULA = re.compile(r"[\t\r']|\s*[=+\-@＝＋－＠]")
# A spreadsheet turns 0042 into 42, 12E3 into 12000 and 3-4 into a date. A short whole number survives.
_CONVERTED = re.compile(r"(?![1-9]\d{0,10}$)[.,(]?\d[\d\s.,:/%)-]*(?:[eE][+-]?\d+)?$")


def needs_mark(text: str) -> bool:
    return bool(_FORMULA.match(text) or _CONVERTED.match(text))


def unescaped(text: str) -> str:
    """Remove the apostrophe that the export puts before text that looks like a formula or a number."""
    return text[1:] if text.startswith("'") and needs_mark(text[1:]) else text
