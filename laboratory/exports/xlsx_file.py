"""This module writes XLSX files whose numbers are unrounded, but formatted as the pages show them."""

import io
import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from laboratory.exports.content import Block, Sheet, Value
from laboratory.tabular import Figure, Scientific
from laboratory.wording import typed

_TITLE = {"bold": True, "font_size": 13, "font_color": "#14568C"}
_HEAD = {"bold": True, "bg_color": "#E9F1F8", "text_wrap": True, "valign": "bottom"}
_TEXT = {"num_format": "@"}
_NARROWEST, _WIDEST = 13, 48
# Excel keeps about 200 number formats.
_MAX_LITERAL_FORMATS = 150


def as_xlsx(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        writer = _Writer(workbook)
        for sheet in sheets:
            writer.add(sheet)
    return output.getvalue()


class _Writer:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.formats: dict[frozenset[tuple[str, Any]], Any] = {}
        self.literals: set[str] = set()

    def add(self, sheet: Sheet) -> None:
        self.page = self.workbook.add_worksheet(self._free_name(str(sheet.name)))
        self.widths: dict[int, int] = defaultdict(lambda: _NARROWEST)
        row = 0
        for block in sheet.blocks:
            row = self._block(block, row) + 1
        # What is typed into a list later stays text too, so that a serial keeps its zeros.
        column_format = self._format(_TEXT) if sheet.is_list else None
        for column, width in self.widths.items():
            self.page.set_column(column, column, min(width, _WIDEST), column_format)
        if sheet.is_list:
            self.page.freeze_panes(1, 0)
            self.page.autofilter(0, 0, row - 2, len(sheet.blocks[0].head[0]) - 1)
        self.page.set_landscape()
        self.page.set_paper(9)
        self.page.fit_to_pages(1, 0)

    def _free_name(self, wanted: str) -> str:
        name = re.sub(r"[\[\]:*?/\\']", " ", wanted)[:31].strip()
        taken = [each.name.lower() for each in self.workbook.worksheets()]
        return f"{name[:26]} {len(taken) + 1}" if name.lower() in taken else name

    def _block(self, block: Block, row: int) -> int:
        if block.title:
            self._text(row, 0, str(block.title), _TITLE)
            row += 1
        for headings in block.head:
            for column, heading in enumerate(map(str, headings)):
                numeric = any(isinstance(each[column], Figure | Scientific) for each in block.rows)
                self._text(row, column, heading, _HEAD | {"align": "right" if numeric else "left"})
                self.widths[column] = max([self.widths[column], *(len(word) + 4 for word in heading.split())])
            row += 1
        style = {"valign": "top"} if block.head else {"valign": "top", "align": "left"}
        for values in block.rows:
            for column, value in enumerate(values):
                if value is not None:
                    self._cell(row, column, value, dict(style))
                    widths = (len(line) + 2 for line in str(value).splitlines())
                    self.widths[column] = max([self.widths[column], *widths])
            row += 1
        return row

    def _cell(self, row: int, column: int, value: Value, style: dict[str, Any]) -> None:
        if isinstance(value, Figure | Scientific):
            style |= {"num_format": self._number_format(value)}
            self.page.write_number(row, column, value.value, self._format(style))
        elif isinstance(value, date):
            style |= {"num_format": "yyyy-mm-dd", "align": "left"}
            self.page.write_datetime(row, column, value, self._format(style))
        else:
            self._text(row, column, str(value), style | {"text_wrap": True})

    def _text(self, row: int, column: int, text: str, style: dict[str, Any]) -> None:
        text = text.replace("\r\n", "\n")
        # Excel shows a long text as #### under the text format.
        cell_format = self._format(style | _TEXT if len(text) < 256 else style)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup and leave it unescaped.
            self.page.write_rich_string(row, column, text[:1], text[1:2], text[2:], cell_format)
        else:
            self.page.write_string(row, column, text, cell_format)

    def _number_format(self, number: Figure | Scientific) -> str:
        if isinstance(number, Scientific):
            return f"0.{'0' * (number.significant_digits - 1)}E+00"
        place = Decimal(1).scaleb(-number.decimals)
        in_excel = Decimal(f"{number.value:.15g}").quantize(place, ROUND_HALF_UP, Context(prec=100))
        # No format rounds an uncertainty up to the CMC, or to tens; there the format spells the figure out.
        if in_excel != number.rounded and len(self.literals) < _MAX_LITERAL_FORMATS:
            literal = f'"{typed(abs(number.rounded))}"'
            self.literals.add(literal)
            return literal
        return f"0.{'0' * number.decimals}".rstrip(".")

    def _format(self, style: dict[str, Any]) -> Any:
        if (key := frozenset(style.items())) not in self.formats:
            self.formats[key] = self.workbook.add_format(style)
        return self.formats[key]
