"""This module works out what a column's heading says."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from worksheets import words
from worksheets.cells import Cell
from worksheets.units import FORCE_SYMBOL, units_in

_PRIME = re.compile(r"(?:\d|(?<!\w)(?:x|fi?))\s?['′’‘´`ʹ]", re.I)
_ANGLE = re.compile(
    r"(?<![\w.,])([-−]?\d{1,3}(?:[.,]\d+)?)\s*(?:[°º˚](?!\s?[CF]\b)|deg\b|degrees?\b|grad\b)", re.I
)
_NUMBER = re.compile(r"(?<![\d.,])(?<!\d[-/:])\d{1,2}(?![\d%]|[.,/:-]\d)")
_COUNTED_POSITION = re.compile(rf"{words.POSITION.pattern}\W{{0,2}}\d\b", re.I)
_NO_SERIES = re.compile(rf"{_ANGLE.pattern}|{_COUNTED_POSITION.pattern}|\b\d\d ?(?:{FORCE_SYMBOL})\b", re.I)
_POINT_ZERO = re.compile(r"^(\d\d?)[.,]0(?= \||$)")
_MARK_WORDS = re.compile(
    "|".join(each.pattern for each in (words.UP, words.DOWN, words.POSITION, words.ORDINAL)), re.I
)
_X_NUMBER = re.compile(r"\bx\s?['′’]?(\d{1,2})\b", re.I)
_SERIES_NUMBER = re.compile(r"(?:series|reihe)\s?(\d{1,2})\b", re.I)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def angle_in(text: str) -> Decimal | None:
    match = _ANGLE.search(text.replace("_", " "))
    return Decimal(match[1].replace(",", ".").replace("−", "-")) if match else None


def direction_in(text: str) -> str | None:
    """Return `up` or `down` if a text names the direction of a series."""
    if words.DOWN.search(text) or _PRIME.search(text) or "↓" in text:
        return "down"
    return "up" if words.UP.search(text) or "↑" in text else None


@dataclass(frozen=True)
class Heading:
    """A heading holds the texts above a column in `parts`, top first, and the `cell` to name in messages."""

    cell: Cell
    parts: tuple[str, ...] = ()

    @cached_property
    def text(self) -> str:
        return " | ".join(part[:200] for part in self.parts).lstrip("# ").translate(_SUBSCRIPTS)[:1000]

    def says(self, *patterns: re.Pattern[str]) -> bool:
        return any(each.search(part) for each in patterns for part in self.text.split(" | "))

    @cached_property
    def units(self) -> list[str]:
        return units_in(self.text)

    @cached_property
    def angle(self) -> Decimal | None:
        return angle_in(self.text)

    @cached_property
    def number(self) -> int | None:
        """Return the series' number: 4 for X4′, "Reihe 4" or "Up 4". The lowest row wins over its groups."""
        text = _NO_SERIES.sub(" ", _POINT_ZERO.sub(r"\1", self.text.replace("_", " ")))
        numbers = _X_NUMBER.findall(text) or _SERIES_NUMBER.findall(text) or _NUMBER.findall(text)
        return int(numbers[-1]) if numbers else None

    @cached_property
    def direction(self) -> str | None:
        return direction_in(self.text)

    @cached_property
    def is_marked(self) -> bool:
        """Tell whether the heading gives a series' number, direction or position."""
        return bool(self.direction or self.says(_COUNTED_POSITION)) or (self.number, self.angle) != (
            None,
            None,
        )

    @property
    def is_counted(self) -> bool:
        """Tell whether the heading marks a series, if only by a word such as "Second" or "II"."""
        return self.is_marked or self.says(words.ORDINAL, words.SERIES, words.POSITION)

    @cached_property
    def stem(self) -> str:
        """Return the words without the series' marks, which are the same for all series of one kind."""
        found = re.findall(r"[^\W\d_]+(?:/V)?", _MARK_WORDS.sub(" ", self.text))
        return " ".join(word.casefold() for word in found if word not in self.units)

    @property
    def is_series_name(self) -> bool:
        """Tell whether the text is one like "X4′", "Run 2" or "120°"."""
        says_series = self.says(words.SERIES) or self.text[:1] in ("x", "X")
        return self.angle is not None or (says_series and self.number is not None)

    @cached_property
    def is_reading(self) -> bool:
        return self.says(words.READING) and not self.is_aside

    @cached_property
    def is_force(self) -> bool:
        return self.says(words.FORCE) and not (self.is_reading or self.is_aside or "mV/V" in self.units)

    @cached_property
    def is_aside(self) -> bool:
        """Tell whether the column holds times, counters, conditions, remarks or computed values."""
        if self.says(words.WORKED_OUT, words.CONDITION, words.REMARK) or "°C" in self.text:
            return True
        measured = self.says(words.FORCE, words.READING) or set(self.units) - {"t"}
        counts = self.says(words.COUNTER) or self.parts == ("#",)
        return counts and not measured and not (self.says(words.SERIES) and self.number is not None)
