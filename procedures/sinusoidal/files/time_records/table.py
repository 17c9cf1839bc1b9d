"""This module splits a time record into headings and numbers. Records are too long to go cell by cell."""

import csv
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

CATMAN = "HBM_CATMAN_DATAFILE"
MAX_COLUMNS = 200
MAX_SAMPLES = 10_000_000
_HEAD = 500
_BLOCK = 20_000
_NUMBER = re.compile(r"[+\-−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+\-−]?\d+)?")
_INTERVAL = re.compile(r"dt\s*=\s*(\d+(?:[.,]\d+)?(?:[eE][+-]?\d{1,2})?)\s*([mµμu]?s)")
# A point among decimal commas may be a thousands separator, so it is made unreadable.
_FROM_COMMA = str.maketrans(",.", ".?")


@dataclass(frozen=True)
class TimeTable:
    header: list[list[str]]
    """These are the lines above the numbers, or in a catman file the channels' names and units."""
    intervals: dict[int, tuple[float, str]]
    """This is the sampling interval that catman states for each column, with its unit."""
    lines: list[str]
    line_numbers: NDArray[np.int_]
    """These are the numbers that `lines`, which leave out empty lines, have in the file."""
    separator: str
    width: int

    def numbers(self, columns: Sequence[int], progress: Callable[[float], None]) -> NDArray[np.float64]:
        """Parse the columns block by block. A block that NumPy refuses is read by row, to name the cell."""
        if len(self.lines) * len(columns) > MAX_SAMPLES:
            raise FileError(_("The record has too many samples. Export a shorter part of it."))
        rows = [_cells(line, self.separator) for line in self.lines[:_HEAD]]
        sample = "".join(row[column] for row in rows for column in columns if column < len(row))
        comma = sample.count(",") > sample.count(".")
        values = np.empty((len(self.lines), len(columns)))
        for start in range(0, len(self.lines), _BLOCK):
            lines = self.lines[start : start + _BLOCK]
            try:
                values[start : start + _BLOCK] = self._parse_block(lines, columns, comma)
            except ValueError:
                numbered = zip(self.line_numbers[start : start + _BLOCK].tolist(), lines, strict=True)
                values[start : start + _BLOCK] = [self._row(*each, columns, comma) for each in numbered]
            progress((start + len(lines)) / len(self.lines))
        return values

    def _parse_block(self, lines: list[str], columns: Sequence[int], comma: bool) -> NDArray[np.float64]:
        text, separator = "\n".join(lines), self.separator
        counts = {line.rstrip(f"{separator} ").count(separator) for line in lines}
        if '"' in text or not all(map(str.strip, lines)) or counts != {self.width - 1}:
            raise ValueError
        plain = text.translate(_FROM_COMMA).split("\n") if comma else lines
        values = np.loadtxt(plain, delimiter=separator, usecols=columns, comments=None, ndmin=2)
        if not (np.abs(values) <= LARGEST).all():
            raise ValueError
        return values

    def _row(self, number: int, line: str, columns: Sequence[int], comma: bool) -> list[float]:
        cells = _cells(line, self.separator)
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
    head = lines[:_HEAD]
    message = _("“%(name)s” holds no columns of samples. Export the record as CSV, or from catman as ASCII.")
    unreadable = FileError(message % {"name": name})
    if not head or any(map(CONTROL.search, head)):
        raise unreadable
    separator = _separator([line for line in head if line.strip()][-20:])
    rows = [_cells(line, separator) for line in head]
    is_catman = CATMAN in head[0]
    names, end = _catman_block(rows) if is_catman else (0, 0)
    pairs = pairwise(index for index in range(end, len(rows)) if rows[index])
    start = next((one for one, other in pairs if _is_data(rows[one]) and _is_data(rows[other])), None)
    if start is None:
        raise unreadable
    width = max(map(len, rows[start : start + 2]))
    if width > MAX_COLUMNS:
        raise FileError(_("The record has more than %(count)s columns.") % {"count": MAX_COLUMNS})
    header, intervals = [row for row in rows[names:start] if row], {}
    if is_catman:
        matches = ((column, _INTERVAL.fullmatch(cell)) for row in header for column, cell in enumerate(row))
        intervals = {column: (_value(match[1]), match[2]) for column, match in matches if match}
        header = header[:2]
    # Headings that are too few may stand above the wrong columns.
    if 1 < max(map(len, header[:1] if is_catman else header[-2:]), default=0) < width:
        message = _(
            "Line %(line)s has more values than there are headings. With decimal commas, separate the "
            "columns by semicolons or tabs."
        )
        raise FileError(message % {"line": start + 1})
    width = max(width, min(len(header[-1]), MAX_COLUMNS) if header else 0)
    # Without its line end, the last number may be cut off and yet readable.
    last = None if text[-1] in "\r\n\x00\x1a" else -1
    lines = lines[start:last]
    numbers = np.flatnonzero([bool(line.strip(" ")) for line in lines]) + start + 1
    lines = [line for line in lines if line.strip(" ")]
    return TimeTable(header, intervals, lines, numbers, separator, width)


def _catman_block(rows: list[list[str]]) -> tuple[int, int]:
    """Return where catman's channel descriptions begin and end. Some are numbers that look like samples."""
    counts = [index for index, row in enumerate(rows) if row and row[0].startswith(("CHANNELS", "MAXLINES"))]
    names = next((i for i in range(max(counts, default=0) + 1, len(rows)) if len(rows[i]) > 1), 0)
    return names, next((i for i in range(names + 2, len(rows)) if not rows[i]), names)


def _separator(lines: list[str]) -> str:
    for separator in "\t;|":
        if sum(separator in line for line in lines) > len(lines) / 2:
            return separator
    # A comma between digits with blanks between the numbers is a decimal comma.
    return " " if all(re.search(r"\d +[-+\d]", line) for line in lines[-3:]) else ","


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.findall(r"\S+(?: [\[(]\S+[\])])?", line)
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def _value(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def _is_data(cells: list[str]) -> bool:
    return sum(map(_is_number, cells)) >= max(2, len(cells) / 2)
