"""These classes hold the content of an export, whatever its file format."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django_stubs_ext import StrOrPromise

from laboratory.tabular import Cell, Table

Value = Cell | date


@dataclass(frozen=True)
class Block:
    """A block is one table of an export, with its heading rows in `head`."""

    rows: Sequence[Sequence[Value]]
    head: Sequence[Sequence[StrOrPromise]] = ()
    title: StrOrPromise = ""

    @classmethod
    def of(cls, table: Table) -> "Block":
        labels = [column.label for column in table.columns]
        units = [" in ".join(filter(None, (column.symbol, column.unit))) for column in table.columns]
        rows = list(zip(*(column.cells for column in table.columns), strict=True))
        return cls(rows, [labels, units], table.title)


@dataclass(frozen=True)
class Sheet:
    """A sheet is one named worksheet of an export. In CSV, the blocks of all sheets follow each other."""

    name: StrOrPromise
    blocks: Sequence[Block]

    @property
    def is_list(self) -> bool:
        """Tell whether the sheet has one heading row at the very top, and only records below it."""
        return len(self.blocks) == 1 and len(self.blocks[0].head) == 1 and not self.blocks[0].title
