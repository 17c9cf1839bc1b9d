"""This module tells how an XLSX workbook shows its numbers. calamine gives only their values."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple
from xml.etree import ElementTree

from worksheets.cells import Cell, column_letters

_BUILT_IN = {
    **{"1": "0", "2": "0.00", "3": "0", "4": "0.00", "9": "0%", "10": "0.00%", "11": "0.00E+00"},
    **{"37": "0", "38": "0", "39": "0.00", "40": "0.00"},
}
_CELL = re.compile(rb"<(?:\w+:)?c ([^<>]*)>")
_ADDRESS, _STYLE = re.compile(rb'\br="(\w{2,10})"'), re.compile(rb'\bs="(\d{1,6})"')
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_DIGITS = re.compile(r"[0#?][0#?,]*(?:\.([0#?]*))?(E[+-])?", re.I)


class NumberFormat(NamedTuple):
    decimals: int | None = None
    """The format General has none."""
    is_percent: bool = False
    is_scientific: bool = False

    @classmethod
    def of(cls, code: str) -> "NumberFormat":
        plain = _LITERAL.sub("", code[:255]).partition(";")[0]
        digits = _DIGITS.search(plain)
        return cls(len(digits[1] or ""), "%" in plain, bool(digits[2])) if digits else cls()

    def last_place(self, value: Decimal) -> int | None:
        """Return the power of ten, in the stored value, of the last digit that is shown."""
        if self.decimals is None or (self.is_scientific and not value):
            return None
        return (value.adjusted() if self.is_scientific else -2 * self.is_percent) - self.decimals


def number_formats(content: bytes, cells: Iterable[Cell]) -> dict[Cell, NumberFormat]:
    """Return the formats of these cells, or none if the file that they were read from is no XLSX."""
    wanted: dict[str, dict[bytes, Cell]] = {}
    for cell in cells:
        wanted.setdefault(cell.sheet, {})[f"{column_letters(cell.column)}{cell.row + 1}".encode()] = cell
    found = {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            styles, paths = _styles(archive), _sheet_paths(archive)
            for sheet, by_address in wanted.items():
                for tag in _CELL.finditer(archive.read(paths[sheet])):
                    address = _ADDRESS.search(tag[1])
                    if address and address[1] in by_address:
                        style = _STYLE.search(tag[1])
                        found[by_address[address[1]]] = styles[int(style[1]) if style else 0]
    except (zipfile.BadZipFile, zlib.error, LookupError, EOFError, NotImplementedError, SyntaxError):
        return {}
    return found


def _styles(archive: zipfile.ZipFile) -> list[NumberFormat]:
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {each.attrib["numFmtId"]: each.attrib["formatCode"] for each in root.iterfind("{*}numFmts/*")}
    codes = _BUILT_IN | own
    return [
        NumberFormat.of(codes.get(each.get("numFmtId", ""), "")) for each in root.iterfind("{*}cellXfs/*")
    ]


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        attributes = {key.rpartition("}")[2]: value for key, value in sheet.attrib.items()}
        target = targets[attributes["id"]]
        paths[attributes["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return paths
