"""This module defines a table: a block of numbers on a sheet, with its headings and titles."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from worksheets import words
from worksheets.cells import Cell, Row, Sheet, column_letters
from worksheets.decimal_signs import sign_evidence, value_of
from worksheets.headings import Heading
from worksheets.kinds import is_missing, is_numeric, is_words, is_zero, number_columns, rough_value
from worksheets.limits import MAX_COLUMNS
from worksheets.mapping import Mapping
from worksheets.units import units_in

# Chinese and Japanese write "（ｋＮ）" and "％".
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_BARE_MARK = re.compile(rf"(?:x|{words.SERIES.pattern})? ?\d\d?['′]?|\d{{1,3}} ?°", re.I)


def filled_columns(rows: list[Row]) -> list[int]:
    """Return the columns that hold a number in at least half of the rows, or else in any."""
    counts = Counter(column for row in rows for column in number_columns(row))
    return sorted(column for column, count in counts.items() if count >= len(rows) / 2) or sorted(counts)


def direction_of_force(text: str) -> str:
    """Return the one direction that a text names. "Zug-Druck" names both, and so says nothing."""
    named = [name for name, pattern in words.DIRECTIONS_OF_FORCE.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else ""


@dataclass(frozen=True, eq=False)
class Table:
    """A table's `rows` are all that stands between its `head` and the next table, footers included."""

    sheet: Sheet
    titles: list[Row]
    head: list[Row]
    rows: list[Row]
    pointer: Mapping
    """The pointer is a mapping that picks the table from its file, and says nothing else."""
    numbers: int = 2
    preamble: Sequence[Row] = ()
    """What stands above the sheet's first table holds for this one too, unless its own titles say more."""

    @property
    def transposed(self) -> bool:
        return self.rows[0].turned

    @cached_property
    def core(self) -> list[Row]:
        """Return the rows with enough numbers to be data."""
        return [row for row in self.rows if len(number_columns(row)) >= self.numbers] or self.rows

    @cached_property
    def filled(self) -> list[int]:
        return filled_columns(self.core)

    @cached_property
    def columns(self) -> list[int]:
        return sorted({column for row in self.head + self.core for column in row.cells})[: 2 * MAX_COLUMNS]

    @cached_property
    def headings(self) -> dict[int, Heading]:
        angles = [_holds_angles(row) for row in self.head]
        return {column: self._heading(column, angles) for column in self.columns}

    def _heading(self, column: int, angles: list[bool]) -> Heading:
        cells = [
            (self._merged(row, column), is_angle) for row, is_angle in zip(self.head, angles, strict=True)
        ]
        cells = [each for each in cells if not is_missing(each[0]) or each[0].text.casefold() == "x"]
        parts = (f"{cell.text}°" if is_angle and is_numeric(cell) else cell.text for cell, is_angle in cells)
        places = [cell for cell, _is_angle in cells]
        own = [cell for cell in places if any(row[column] == cell for row in self.head)]
        return Heading(
            [*own, *places, self.core[0][column]][0], tuple(part.translate(_FULL_WIDTH) for part in parts)
        )

    def _merged(self, row: Row, column: int) -> Cell:
        """Return a heading's cell. One that is merged over a group of columns is in the left one alone."""
        at = column
        while row is not self.head[-1] and at in self._grouped[row.index]:
            if row[at].text:
                return replace(row[column], text=row[at].text)
            at -= 1
        return row[column]

    @cached_property
    def _grouped(self) -> dict[int, set[int]]:
        """Return the columns that each heading row may group: those headed 1, 2, 3, or alike."""
        marked = {
            at for row in self.head for at, cell in row.cells.items() if _BARE_MARK.fullmatch(cell.text)
        }
        return {row.index: marked | _recurring(row, below) for row, below in pairwise(self.head)}

    def column_name(self, column: int) -> str:
        return str(column + 1) if self.transposed else column_letters(column)

    @cached_property
    def direction(self) -> str:
        """Return the direction of force that the sheet's name and the nearest title agree on, or ""."""
        nearest = (direction_of_force(row.text) for row in reversed(self.titles + self.head))
        named = {direction_of_force(self.sheet.name), next(filter(None, nearest), "")} - {""}
        return named.pop() if len(named) == 1 else ""

    @property
    def title(self) -> str:
        """Return a few words by which a person knows the table: its place, and the line above it."""
        place = self.core[0][self.columns[0]].address
        return f"{place}: {self.titles[-1].text[:60]}" if self.titles else place

    @cached_property
    def _likely_sign(self) -> str:
        proofs = sign_evidence([cell for row in self.core for cell in row.cells.values()])[0]
        return max(proofs, key=lambda sign: len(proofs[sign]), default="")

    def rough(self, cell: Cell) -> float | None:
        """Return a cell's likely value. It serves to see what a column is, and is never stored."""
        value = value_of(cell, self._likely_sign)
        value = rough_value(cell) if value is None else value
        return 0.0 if is_zero(cell) else None if value is None or value.adjusted() > 30 else float(value)


def _recurring(groups: Row, below: Row) -> set[int]:
    """Return the columns whose heading recurs in a row, if the names above stand where their groups begin."""
    texts = Counter(cell.text for cell in below.cells.values() if is_words(cell) or not units_in(cell.text))
    columns = sorted(at for at, cell in below.cells.items() if texts[cell.text] > 1)
    named = [at for at in columns if groups[at].text]
    return set(columns) if named and below[named[0]].text == below[columns[0]].text else set()


def _holds_angles(row: Row) -> bool:
    values = [value for cell in row.cells.values() if (value := rough_value(cell)) is not None]
    labelled = any(words.POSITION.search(cell.text) for cell in row.cells.values() if is_words(cell))
    return labelled or (len(values) > 1 and (max(values) >= 30 or not any(values)))
