"""This module arranges a sheet's cells as a spreadsheet shows them, each line with its controls."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from calibrations.mapping_editor.edits import Values
from worksheets import Cell, Sheet
from worksheets.cells import column_letters
from worksheets.limits import MAX_COLUMNS

# A long sheet shows this many lines at its start and at its end, and around the start of the table.
EDGE = 30
# An opened fold shows this many more. All of them together stay below Django's 1000 fields of a form.
WINDOW = 150
MOST_MARKED = 40
LONGEST = 100


class Select(NamedTuple):
    name: str
    label: str
    value: str
    choices: Values


@dataclass
class Line:
    """A line is a row or a column of the sheet. One that is `folded` stands for that many, from `name` on."""

    name: str
    tint: str = ""
    """This is the style of a role, or `read`, `zero` or `head` for a line across the roles."""
    selects: list[Select] = field(default_factory=list)
    is_unsure: bool = False
    folded: int = 0
    index: int = 0


class ShownCell(NamedTuple):
    text: str
    style: str
    mark: str
    span: int = 1


@dataclass
class SheetView:
    sheet: Sheet
    roles: dict[str, Line]
    """These are the lines that have a role, by their letters or number."""
    records: dict[str, Line]
    """These are the lines of the table that run across them, with its headings."""
    marks: dict[tuple[int, int], str]
    """These say by row and column that a cell is `refused`, `doubted`, a `gap` or `suspect`."""
    opened: str = ""
    """This is the line from which a fold is open."""

    def __post_init__(self) -> None:
        self._rows = {row.index: row for row in self.sheet.rows}
        width = max((max(row.cells, default=0) + 1 for row in self.sheet.rows), default=0)
        marked = list(self.marks)[:MOST_MARKED]
        numbers = [str(index + 1) for index in range(max(self._rows, default=-1) + 1)]
        lines = list(self._folded(numbers, [row for row, _column in marked]))
        # One empty row stands for several.
        pairs = pairwise([Line("", folded=1), *lines])
        self.lines = [line for before, line in pairs if not (self._is_empty(before) and self._is_empty(line))]
        self.columns = list(
            self._folded(list(map(column_letters, range(width))), [at for _row, at in marked])
        )

    def _is_empty(self, line: Line) -> bool:
        return not line.folded and line.index not in self._rows

    def _folded(self, names: list[str], marked: list[int]) -> Iterator[Line]:
        lines = self.roles | self.records
        with_role = [index for index, name in enumerate(names) if name in self.roles][: 2 * MAX_COLUMNS]
        of_table = [index for index, name in enumerate(names) if name in self.records]
        shown = {*with_role, *marked, *of_table[: 2 * EDGE], *of_table[-EDGE:]}
        shown |= {*range(EDGE), *range(len(names) - EDGE // 3, len(names))}
        if self.opened in names:
            shown |= set(range(start := names.index(self.opened), start + WINDOW))
        start = 0
        for index in sorted(each for each in shown if 0 <= each < len(names)):
            if index > start:
                yield Line(names[start], folded=index - start)
            line = lines.get(names[index]) or Line(names[index])
            line.index, start = index, index + 1
            yield line

    @property
    def selects(self) -> Iterable[Select]:
        return (each for line in (*self.lines, *self.columns) for each in line.selects)

    @property
    def rows(self) -> Iterator[tuple[Line, list[ShownCell]]]:
        for line in self.lines:
            yield line, [] if line.folded else _spilled(self._cell(line, column) for column in self.columns)

    def _cell(self, line: Line, column: Line) -> ShownCell:
        if column.folded:
            return ShownCell("", "fold", "")
        row = self._rows.get(line.index)
        cell = row[column.index] if row else Cell("", line.index, column.index)
        tints = (line.tint, column.tint)
        style = " ".join(tints) if all(tints) and "ignored" not in tints else "ignored"
        return ShownCell(
            cell.text[:LONGEST] + "…" * (len(cell.text) > LONGEST),
            style,
            self.marks.get((line.index, column.index), ""),
        )


def _spilled(cells: Iterable[ShownCell]) -> list[ShownCell]:
    """Let a long text that is not read, such as a title, run on over the empty cells behind it."""
    row: list[ShownCell] = []
    for cell in cells:
        if (
            row
            and len(row[-1].text) > 12
            and row[-1].style == "ignored"
            and cell == ShownCell("", "ignored", "")
        ):
            row[-1] = row[-1]._replace(span=row[-1].span + 1)
        else:
            row.append(cell)
    return row
