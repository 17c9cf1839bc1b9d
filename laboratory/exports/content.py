"""What an export holds, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django_stubs_ext import StrOrPromise

from laboratory.tabular import Cell, Table

Value = Cell | date


@dataclass(frozen=True)
class Block:
    """A table. `head` has its heading rows."""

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
    """In CSV, the blocks of all sheets follow each other."""

    name: StrOrPromise
    blocks: Sequence[Block]

    @property
    def is_list(self) -> bool:
        """One heading row at the very top, and records below it."""
        return len(self.blocks) == 1 and len(self.blocks[0].head) == 1 and not self.blocks[0].title
