"""This module finds a fact or a column of figures in a workbook, by its place.

A place is a label, such as “Serial no.”, or a cell's address, such as B3. Either may follow a sheet's name
and “!”. A text is an address only if no cell holds it, or if it is written as $B$3.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import chain
from operator import attrgetter

from worksheets import Cell, Row, Sheet
from worksheets.cells import line_index
from worksheets.kinds import is_formula_error, is_missing, is_numeric, is_words, quantity
from worksheets.table import Table, direction_of_force

Grid = dict[int, dict[int, Cell]]

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})", re.I)
LONGEST_LABEL = 100
# A heading's figures begin within so many lines, and a label's value within so many columns.
_REACH = 4
# A heading that stands in more cells than this is looked for only in the first of them.
_MOST_TRIED = 50


def plain(text: str) -> str:
    """Return a label without what typing it again would change. A symbol keeps its case: w is not W."""
    label = " ".join(text.split()).rstrip(": ")
    return label.casefold() if re.search(r"[^\W\d_]{4}", label) else label


def label_in(cell: Cell) -> str:
    """Return the part of a cell that can be a label: “Date” of “Date: 2019-03-12”."""
    return " ".join(cell.text[: 2 * LONGEST_LABEL].partition(":")[0].split())


@dataclass(frozen=True)
class Stated:
    """A fact's `text` stands in `cell`. Its `label` may name the unit."""

    cell: Cell
    text: str
    label: str = ""


@dataclass(frozen=True)
class Figures:
    """Holds the cells of one quantity by the index of their step, and the heading with its unit."""

    heading: str
    cells: dict[int, Cell]
    surplus: int = 0
    """So many more figures stand beside a force that is none of the steps."""


class Workbook:
    """Looks up places for the `table` that is read. `directed` are all tables that name a direction."""

    def __init__(
        self, sheets: Sequence[Sheet], table: Table | None = None, directed: Sequence[Table] = ()
    ) -> None:
        self.sheets, self.table = sheets, table
        self.own_sheet, self.direction = (table.sheet.name, table.direction) if table else ("", "")
        self.others = [each for each in directed if table and each.pointer != table.pointer]
        """These are the tables of readings that are not read, such as that of the other direction."""
        self._pointers = [each.pointer for each in directed]
        self._rows = {sheet.name: {row.index: row.cells for row in sheet.rows} for sheet in sheets}

    @cached_property
    def labels(self) -> dict[str, list[Cell]]:
        """Return the cells that hold text by their plain label, in the order of the file."""
        found: dict[str, list[Cell]] = {}
        for cell in (cell for sheet in self.sheets for row in sheet.rows for cell in row.cells.values()):
            if not is_numeric(cell) and len(label := label_in(cell)) <= LONGEST_LABEL:
                found.setdefault(plain(label), []).append(cell)
        return found

    def facts(self, place: str) -> list[Stated]:
        """Return the different texts at a place. More than one means that the label is not enough."""
        cells, is_address = self._cells_at(place)
        if is_address:
            return [self._stated_in(cell) for cell in cells if cell.text]
        found = {cell: stated for cell in cells if (stated := self._beside(cell))}
        return list({found[cell].text: found[cell] for cell in self._of_table(list(found))}.values())

    def figures(self, place: str, forces: Sequence[float]) -> Figures | None:
        """Return the figures at a place. Of several, those on the sheet of the readings come first."""
        cells, is_address = self._cells_at(place)
        found = {cell: each for cell in cells if (each := self._series(cell, is_address, forces))}
        own = self._of_table(list(found))
        own = [cell for cell in own if cell.sheet == self.own_sheet] or own
        # Unlike a fact, a figure of the wrong table shows, since it differs. So their order may decide.
        if self.table and self.table.pointer in self._pointers and len(own) == len(self._pointers):
            return found[own[self._pointers.index(self.table.pointer)]]
        return found[own[0]] if own else None

    def _cells_at(self, place: str) -> tuple[list[Cell], bool]:
        """Return the cells that a place may mean, and whether it is an address."""
        name, mark, rest = place.rpartition("!")
        names = [each for each in self._rows if not mark or each.casefold() == name.strip("' ").casefold()]
        labelled = self.labels.get(plain(rest.partition(":")[0]), [])
        if cells := [cell for cell in labelled if cell.sheet in names]:
            return cells[:_MOST_TRIED], False
        if not (address := _ADDRESS.fullmatch(rest.strip())) or not names:
            return [], False
        row, column = line_index(address[2]), line_index(address[1].upper())
        sheet = self.own_sheet if self.own_sheet in names else names[0]
        return [self._rows[sheet].get(row, {}).get(column) or Cell("", row, column, sheet)], True

    def _of_table(self, cells: list[Cell]) -> list[Cell]:
        """Of the cells with one label, leave out those that belong to another table or direction."""
        if self.table is None or len(cells) < 2:
            return cells
        if here := [cell for cell in cells if cell.sheet == self.own_sheet]:
            neighbours = [each for each in self.others if each.sheet.name == self.own_sheet]
            if block := _in_block(here, self.table, neighbours):
                return block
            elsewhere = {each.sheet.name for each in self.others} - {self.own_sheet}
            cells = [cell for cell in cells if cell.sheet not in elsewhere]
        directions = {cell: self._direction_at(cell) for cell in cells}
        if all(directions.values()) and self.direction in directions.values():
            return [cell for cell in cells if directions[cell] == self.direction]
        return cells

    def _direction_at(self, cell: Cell) -> str:
        """Return the direction of force that the cell's sheet names, or else the nearest row above it."""
        rows = next(sheet.rows for sheet in self.sheets if sheet.name == cell.sheet)
        above = (row for row in reversed(rows) if row.index <= cell.row)
        # In a row that names both directions, the nearest one to the left counts.
        texts = (each.text for row in above for each in _from_nearest(row, cell.column))
        return next(filter(None, map(direction_of_force, chain([cell.sheet], texts))), "")

    def _beside(self, cell: Cell) -> Stated | None:
        """Return what a label states: after its colon, to its right, or below it in a row of labels."""
        label, _colon, rest = cell.text.partition(":")
        if rest.strip():
            return Stated(cell, rest.strip(), label)
        rows = self._rows[cell.sheet]
        row, below = rows[cell.row], rows.get(cell.row + 1, {}).get(cell.column)
        is_head = len(row) > 2 and not any(re.search(r"\d|:$", each.text) for each in row.values())
        if is_head and below:
            return Stated(below, below.text, label)
        right = self._next_to(cell, 1)
        if right is None or right.text.endswith(":"):
            return None
        return Stated(right, right.text, f"{label} {self._unit_after(right)}")

    def _stated_in(self, cell: Cell) -> Stated:
        """Return what a cell states, with the label and the unit that stand in it or beside it."""
        if own := re.fullmatch(r"(\D+):\s+(\S.*)", cell.text, re.S):
            return Stated(cell, own[2], own[1])
        left = self._next_to(cell, -1)
        label = left.text if left and is_words(left) else ""
        return Stated(cell, cell.text, f"{label} {self._unit_after(cell)}")

    def _next_to(self, cell: Cell, step: int) -> Cell | None:
        """Return the nearest filled cell within reach: to the right for a step of 1, to the left for -1."""
        row = self._rows[cell.sheet][cell.row]
        columns = (cell.column + step * distance for distance in range(1, _REACH + 1))
        return next((row[at] for at in columns if at in row), None)

    def _unit_after(self, cell: Cell) -> str:
        """Return the text to a cell's right, if it is short enough to be a unit."""
        right = self._next_to(cell, 1)
        return right.text if right and len(right.text) <= 5 else ""

    @cached_property
    def _columns(self) -> dict[str, Grid]:
        """Return each sheet's cells by column and row, for figures that run across."""
        turned: dict[str, Grid] = {name: {} for name in self._rows}
        for name, rows in self._rows.items():
            for cell in (cell for row in rows.values() for cell in row.values()):
                turned[name].setdefault(cell.column, {})[cell.row] = cell
        return turned

    def _series(self, cell: Cell, is_address: bool, forces: Sequence[float]) -> Figures | None:
        """Return the figures that begin at a cell, and run down or across beside the forces of the steps."""
        ways = [
            _lines(self._rows[cell.sheet], cell.row, cell.column, len(forces)),
            _lines(self._columns[cell.sheet], cell.column, cell.row, len(forces)),
        ]
        for heading, lines, at in ways:
            if figures := _by_force(heading, lines, at, forces):
                return figures
        # With no forces beside them, only a figure for each step, in order, leaves no doubt.
        for heading, lines, at in ways if is_address else ways[:1]:
            if len(filled := [line[at] for line in lines if _is_figure(line.get(at))]) == len(forces):
                return Figures(heading, dict(enumerate(filled)))
        return None


def _in_block(cells: list[Cell], table: Table, neighbours: list[Table]) -> list[Cell]:
    """Return a table's own cells, if each table of the sheet has some before it, or each after its start."""
    for axis in (attrgetter("row"), attrgetter("column")) if neighbours else ():
        own, *others = (
            min(axis(cell) for row in (*each.head, *each.core) for cell in row.cells.values())
            for each in (table, *neighbours)
        )
        starts = sorted([own, *others])
        tables_before = {cell: bisect_right(starts, axis(cell)) for cell in cells}
        first = min(tables_before.values())
        if set(tables_before.values()) == set(range(first, first + len(starts))):
            return [cell for cell in cells if tables_before[cell] == first + starts.index(own)]
    return []


def _from_nearest(row: Row, column: int) -> list[Cell]:
    """Return a row's cells from a column leftwards, and then those to its right."""
    return sorted(row.cells.values(), key=lambda cell: (cell.column > column, abs(cell.column - column)))


def _is_figure(cell: Cell | None) -> bool:
    """Tell whether a cell holds a number, or the error of a formula that was to give one."""
    return cell is not None and (is_numeric(cell) or is_formula_error(cell))


def _lines(grid: Grid, start: int, at: int, steps: int) -> tuple[str, list[dict[int, Cell]], int]:
    """Return the heading of the figures at `at` from line `start` on, their lines, and `at`."""
    words, lines = [], []
    if _is_figure(grid.get(start, {}).get(at)):
        above = (grid.get(index, {}).get(at) for index in range(start - 3, start))
        words = [cell.text for cell in above if cell and not _is_figure(cell)]
    # There is room for zeros, and for the steps on the way down.
    for index in range(start, start + 2 * steps + 2 * _REACH):
        line = grid.get(index, {})
        cell = line.get(at)
        if _is_figure(cell):
            lines.append(line)
        elif (lines and (not line or (cell and not is_missing(cell)))) or (
            not lines and index > start + _REACH
        ):
            break
        elif cell and not lines:
            words.append(cell.text)
    return " ".join(words), lines, at


def _by_force(heading: str, lines: list[dict[int, Cell]], at: int, forces: Sequence[float]) -> Figures | None:
    """Give the figures to the steps by the column that holds most of their forces, in any multiple."""
    tried = []
    for column in sorted({column for line in lines for column in line} - {at}):
        for scale in (1, 1e3, 1e-3, 100 / max(forces)):
            steps = {f"{force * scale:.6g}": step for step, force in enumerate(forces)}
            cells: dict[int, Cell] = {}
            surplus = 0
            for line in lines:
                values = [f"{float(value):.6g}" for value in _magnitudes(line.get(column)) if value]
                if step := [steps[value] for value in values if value in steps]:
                    cells.setdefault(step[0], line[at])
                elif values:
                    surplus += 1
            tried.append(Figures(heading, cells, surplus))
    # A counter of the rows may hold the forces too, and then has more numbers than those.
    best = max(tried, key=lambda each: (len(each.cells), -each.surplus), default=None)
    return best if best and 2 * len(best.cells) > min(len(forces), max(len(lines), 2)) else None


def _magnitudes(cell: Cell | None) -> Iterator[Decimal]:
    """Yield what a cell can mean under either decimal sign, without its own sign."""
    meanings = quantity(cell).meanings if cell else {}
    return (abs(value) for sign, value in meanings.items() if sign == "." or not (cell and cell.is_number))
