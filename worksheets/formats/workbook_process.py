"""This script reads a workbook from standard input and prints its cells as JSON. `workbooks` starts it.

It imports nothing of the project, so that it starts quickly.
"""

import io
import json
import re
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

Entry = tuple[int, int, str, bool]

_ERROR_CELL = re.compile(rb'<(?:\w+:)?c (?=[^<>]*\bt="e")[^<>]*\br="([A-Z]{1,3})(\d{1,7})"[^<>]*>')
_ERROR_VALUE = re.compile(rb"v>(#[^<]{1,20})<")


class TooLarge(Exception):
    pass


def limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        for limit, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, size)):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))


def entry(row: int, column: int, value: object) -> Entry:
    if isinstance(value, bool):
        return row, column, str(value).upper(), False
    if isinstance(value, float):
        # Spreadsheets show 15 digits; the rest is the binary form's noise.
        return row, column, f"{value:.15g}", True
    return row, column, str(value), isinstance(value, int)


def formula_errors(content: bytes) -> dict[str, list[Entry]]:
    """Return an XLSX file's error cells, such as #DIV/0!, by sheet. calamine reads them as empty."""
    errors: dict[str, list[Entry]] = {}
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            attributes = {key.rpartition("}")[2]: value for key, value in sheet.attrib.items()}
            target = targets[attributes["id"]]
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            for cell in _ERROR_CELL.finditer(xml) if b't="e"' in xml else ():
                column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(cell[1])))
                value = _ERROR_VALUE.search(xml, cell.end(), cell.end() + 1000)
                text = value[1].decode() if value else "#VALUE!"
                errors.setdefault(attributes["name"], []).append((int(cell[2]) - 1, column - 1, text, False))
    return errors


def open_workbook(content: bytes) -> CalamineWorkbook:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError:
        if b"content.xml" not in content:
            raise
    # Only when a file's name gives the format does calamine say why an ODS file cannot be opened.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "workbook.ods")
        path.write_bytes(content)
        return CalamineWorkbook.from_path(path)


def read(content: bytes, characters: int, sheets: int, rows: int, cells: int) -> list[dict[str, Any]]:
    workbook = open_workbook(content)
    if len(workbook.sheet_names) > sheets:
        raise TooLarge
    errors = formula_errors(content)
    found = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        cells -= sheet.height * sheet.width
        if cells < 0 or sheet.height > rows:
            raise TooLarge
        top, left = sheet.start or (0, 0)
        entries = [
            entry(row, column, value)
            for row, values in enumerate(sheet.to_python(), start=top)
            for column, value in enumerate(values, start=left)
            if value != ""
        ] + errors.get(about.name, [])
        # One long shared string can stand in many cells.
        characters -= sum(len(each[2]) for each in entries)
        if characters < 0:
            raise TooLarge
        hidden = about.visible != SheetVisibleEnum.Visible
        found.append({"name": about.name, "hidden": hidden, "cells": entries})
    return found


def main() -> None:
    memory, *bounds = map(int, sys.argv[1:])
    limit_memory(memory)
    try:
        answer = json.dumps({"sheets": read(sys.stdin.buffer.read(), *bounds)})
    except PasswordError:
        answer = json.dumps({"refused": "password"})
    except (TooLarge, MemoryError):
        answer = json.dumps({"refused": "large"})
    except CalamineError as error:
        answer = json.dumps({"refused": "large" if "limit exceeded" in str(error) else "damaged"})
    sys.stdout.write(answer)


if __name__ == "__main__":
    main()
