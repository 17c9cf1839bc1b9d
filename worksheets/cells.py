"""Every file format is read into these sheets, rows and cells, which know their address."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

# This text stands in place of a logger's mark for a value beyond its range.
OVERFLOW = "#OVERFLOW!"

_INVISIBLE = re.compile("[\x00\u200b\u200e\u200f\u2060\ufeff]")
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_SHOWN = 40


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def line_index(name: str) -> int:
    """Return the index from 0 of a column's letters or of a row's number."""
    if name.isdigit():
        return int(name) - 1
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(name))) - 1


def tidy(text: str) -> str:
    """Remove invisible characters, outer spaces and Excel's ="…" from a cell's text."""
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()
    # Exports write ="02054" so that Excel keeps the leading zero.
    forced = _FORCED_TEXT.fullmatch(text)
    return forced[1].strip() if forced else text


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell holds text at a `row` and `column` from 0. Workbook numbers have a point, and dates are ISO."""

    text: str
    row: int
    column: int
    sheet: str = ""
    is_number: bool = False
    """The workbook holds it as a number. Text is never converted here: the serial 02054 stays as it is."""

    @property
    def address(self) -> str:
        place = f"{column_letters(self.column)}{self.row + 1}"
        return f"{self.sheet}!{place}" if self.sheet else place

    @property
    def named(self) -> dict[str, str]:
        """Return the cell's address and shortened text, to fill into a message about it."""
        return {"cell": self.address, "text": self.text[:_SHOWN] + "…" * (len(self.text) > _SHOWN)}


@dataclass(frozen=True, slots=True)
class Row:
    """A row holds its filled `cells` by column. `row[column]` also gives an empty cell."""

    index: int
    cells: dict[int, Cell]
    sheet: str = ""
    unplaced: bool = False
    """The row has fewer space-separated values than columns, and nothing tells which were left out."""
    turned: bool = False
    """The row is a column of the sheet, in a transposed table. Its cells keep their addresses."""

    def __getitem__(self, column: int) -> Cell:
        if cell := self.cells.get(column):
            return cell
        return (
            Cell("", column, self.index, self.sheet)
            if self.turned
            else Cell("", self.index, column, self.sheet)
        )

    @property
    def name(self) -> str:
        return column_letters(self.index) if self.turned else str(self.number)

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells.values())[:300]

    @property
    def number(self) -> int:
        return self.index + 1

    @classmethod
    def of(cls, index: int, texts: Iterable[str], *, unplaced: bool = False) -> "Row":
        tidied = ((column, tidy(text)) for column, text in enumerate(texts) if text)
        cells = {column: Cell(text, index, column) for column, text in tidied if text}
        return cls(index, cells, unplaced=unplaced)


@dataclass(frozen=True)
class Sheet:
    """A sheet holds the rows that are not empty. A text file is one sheet without a name."""

    name: str
    rows: list[Row]
    hidden: bool = False
    notes: tuple[str, ...] = ()
    may_hold_fractions: bool = False
    """The workbook may have cells formatted as per cent, where 0.02 % is stored as 0.0002."""
    format_texts: tuple[str, ...] = ()
    """The workbook's number formats show these texts beside a number, such as a unit."""
    clocks: dict[int, int] = field(default_factory=dict)
    """In a logger's export, this is the column of each channel's own time channel."""
