"""This module splits a time record into headings and numbers. Records are too long to go cell by cell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from forcemath.schema import LARGEST
from worksheets.errors import FileError
from worksheets.formats.decoding import CONTROL
from worksheets.formats.delimited import split_line, too_few_headings
from worksheets.formats.loggers import OVERFLOW_MARK, Log, Segment, describe, overflows

MAX_COLUMNS = 200
MAX_SAMPLES = 10_000_000
_HEAD = 500
_BLOCK = 20_000
_NUMBER = re.compile(r"[+\-−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+\-−]?\d+)?")
# A point among decimal commas may be a thousands separator, so it is made unreadable.
_FROM_COMMA = str.maketrans(",.", ".?")


@dataclass(frozen=True)
class TimeTable:
    header: list[list[str]]
    """These are the lines above the numbers, or in a logger's file the channels' names and units."""
    lines: list[str]
    line_numbers: NDArray[np.int_]
    """These are the numbers that `lines`, which leave out empty lines, have in the file."""
    separator: str
    width: int
    log: Log | None = None

    @property
    def channels(self) -> Segment:
        """Return what a logger's header says of the channels, which is nothing for another file."""
        return self.log.segments[0] if self.log else Segment(0, [], [], {}, {})

    def numbers(self, columns: Sequence[int], progress: Callable[[float], None]) -> NDArray[np.float64]:
        """Parse the columns block by block. A block that NumPy refuses is read by row, to name the cell."""
        if len(self.lines) * len(columns) > MAX_SAMPLES:
            raise FileError(_("The record has too many samples. Export a shorter part of it."))
        rows = [split_line(line, self.separator) for line in self.lines[:_HEAD]]
        sample = "".join(row[column] for row in rows for column in columns if column < len(row))
        comma = sample.count(",") > sample.count(".")
        count = len(self.lines)
        # A logger's other channels may go on after those that are used.
        while self.log and count and not self._fills(self.lines[count - 1], columns):
            count -= 1
        values = np.empty((count or len(self.lines), len(columns)))
        for start in range(0, len(values), _BLOCK):
            lines = self.lines[start : min(start + _BLOCK, len(values))]
            try:
                values[start : start + _BLOCK] = self._parse_block(lines, columns, comma)
            except ValueError:
                numbered = zip(self.line_numbers[start : start + len(lines)].tolist(), lines, strict=True)
                values[start : start + _BLOCK] = [self._row(*each, columns, comma) for each in numbered]
            progress((start + len(lines)) / len(values))
        if self.log and self.log.is_catman:
            self._refuse_overflow(values, columns)
        return values

    def _fills(self, line: str, columns: Sequence[int]) -> bool:
        cells = split_line(line, self.separator)
        return any(cells[column] for column in columns if column < len(cells))

    def _refuse_overflow(self, values: NDArray[np.float64], columns: Sequence[int]) -> None:
        for place in np.flatnonzero((values == OVERFLOW_MARK).any(axis=0)).tolist():
            if (row := next(overflows(values[:, place].tolist()), None)) is not None:
                message = _(
                    "Line %(line)s, column %(column)s: the channel has overflowed. Record it again in a "
                    "larger measuring range."
                )
                raise FileError(message % {"line": self.line_numbers[row], "column": columns[place] + 1})

    def _parse_block(self, lines: list[str], columns: Sequence[int], comma: bool) -> NDArray[np.float64]:
        text, separator = "\n".join(lines), self.separator
        counts = {line.rstrip(f"{separator} ").count(separator) for line in lines}
        if '"' in text or not all(map(str.strip, lines)) or max(counts) >= self.width:
            raise ValueError
        plain = text.translate(_FROM_COMMA).split("\n") if comma else lines
        values = np.loadtxt(plain, delimiter=separator, usecols=columns, comments=None, ndmin=2)
        if not (np.abs(values) <= LARGEST).all():
            raise ValueError
        return values

    def _row(self, number: int, line: str, columns: Sequence[int], comma: bool) -> list[float]:
        cells = split_line(line, self.separator)
        if len(cells) > self.width:
            message = _("Line %(line)s has %(count)s values, but the record has %(columns)s columns.")
            raise FileError(message % {"line": number, "count": len(cells), "columns": self.width})
        values = []
        for column in columns:
            text = cells[column] if column < len(cells) else ""
            place = {"line": number, "column": column + 1, "text": text[:40]}
            if not text:
                raise FileError(_("Line %(line)s, column %(column)s: the value is missing.") % place)
            if not _is_number(text) or abs(value := _value(text)) > LARGEST:
                raise FileError(_("Line %(line)s, column %(column)s: “%(text)s” is not a number.") % place)
            if ("." if comma else ",") in text:
                message = _(
                    "Line %(line)s, column %(column)s: “%(text)s” has another decimal sign than the rest."
                )
                raise FileError(message % place)
            values.append(value)
        return values


def split_record(text: str, name: str) -> TimeTable:
    lines = text.rstrip("\x00\x1a").splitlines()
    while lines and not lines[-1].strip("\t;, \"'"):
        lines.pop()
    message = _("“%(name)s” holds no columns of samples. Export the record as CSV, catman ASCII or LVM.")
    unreadable = FileError(message % {"name": name})
    if not lines or any(map(CONTROL.search, lines[:_HEAD])):
        raise unreadable
    if log := describe(lines):
        if not log.segments:
            raise unreadable
        first, separator, places = log.segments[0], log.separator, _joined_samples(log)
        header = [first.names, first.units]
        width = len(first.names) or len(split_line(lines[places[0]], separator))
    else:
        separator = _separator([line for line in lines[:_HEAD] if line.strip()][-20:])
        rows = [split_line(line, separator) for line in lines[:_HEAD]]
        pairs = pairwise(index for index, row in enumerate(rows) if row)
        start = next((one for one, other in pairs if _is_data(rows[one]) and _is_data(rows[other])), None)
        if start is None:
            raise unreadable
        header, width = [row for row in rows[:start] if row], max(map(len, rows[start : start + 2]))
        # Headings that are too few may stand above the wrong columns.
        if 1 < max(map(len, header[-2:]), default=0) < width <= MAX_COLUMNS:
            raise too_few_headings(start + 1)
        width = max(width, min(len(header[-1]), MAX_COLUMNS) if header else 0)
        places = [at for at in range(start, len(lines)) if lines[at].strip(" ")]
    if width > MAX_COLUMNS:
        raise FileError(_("The record has more than %(count)s columns.") % {"count": MAX_COLUMNS})
    # Without its line end, the last number may be cut off and yet readable.
    if text[-1] not in "\r\n\x00\x1a" and len(places) > 1:
        places.pop()
    return TimeTable(header, [lines[at] for at in places], np.array(places) + 1, separator, width, log)


def _joined_samples(log: Log) -> list[int]:
    """Return the lines of all segments, if they have the same channels and a time that would show a gap."""
    first, *others = log.segments
    for each in others:
        is_alike = (each.names, each.units, each.intervals) == (first.names, first.units, first.intervals)
        if not (is_alike and first.clocks):
            message = _(
                "Line %(line)s begins another segment, with other channels or without a time column. "
                "Export one segment."
            )
            raise FileError(message % {"line": each.line + 1})
    return [at for each in log.segments for at in each.samples]


def _separator(lines: list[str]) -> str:
    for separator in "\t;|":
        if sum(separator in line for line in lines) > len(lines) / 2:
            return separator
    # A comma between digits with blanks between the numbers is a decimal comma.
    return " " if all(re.search(r"\d +[-+\d]", line) for line in lines[-3:]) else ","


def _is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def _value(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def _is_data(cells: list[str]) -> bool:
    return sum(map(_is_number, cells)) >= max(2, len(cells) / 2)
