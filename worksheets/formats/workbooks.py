"""This module reads XLSX, XLS and ODS workbooks with calamine.

calamine allocates a sheet's whole range at once, and Rust ends the process when that fails. One stray cell
or one damaged length is enough, so it runs in a process of its own, with bounds on memory and time.
"""

import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from worksheets import limits
from worksheets.cells import Cell, Row, Sheet, tidy
from worksheets.errors import FileError
from worksheets.wording import gettext as _

ZIP_FILE = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_WORKER = Path(__file__).with_name("workbook_process.py")


def read_workbook(content: bytes, name: str) -> list[Sheet]:
    if content.startswith(ZIP_FILE):
        _check_archive(content, name)
    answer = _run(content)
    if "sheets" not in answer:
        encrypted = content.startswith(COMPOUND_FILE) and _ENCRYPTED_PACKAGE in content
        raise _refusal("password" if encrypted else answer["refused"], name)
    fractions, texts = _formats(content)
    sheets = (_sheet(**sheet) for sheet in answer["sheets"])
    return [replace(sheet, may_hold_fractions=fractions, format_texts=texts) for sheet in sheets]


def _formats(content: bytes) -> tuple[bool, tuple[str, ...]]:
    """Tell whether cells may be formatted as per cent, and return the texts that XLSX formats add.

    calamine gives no formats, so cells of XLS always may.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                return b'value-type="percentage"' in archive.read("content.xml"), ()
            styles = archive.read("xl/styles.xml")
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, NotImplementedError):
        return True, ()
    # 9 and 10 are the built-in formats. In another, a quoted or escaped sign is only text.
    codes = re.findall(rb'formatCode="([^"]*)"', styles)
    own = (re.sub(rb"&quot;.*?&quot;|\\.", b"", code) for code in codes)
    in_use = styles.partition(b"cellXfs")[2]
    fractions = any(b"%" in code for code in own) or bool(re.search(rb'numFmtId="(9|10)"', in_use))
    texts = (text for code in codes for text in re.findall(rb"&quot;(.{1,20}?)&quot;", code[:255]))
    return fractions, tuple(text.decode(errors="replace") for text in texts)


def _check_archive(content: bytes, name: str) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise _refusal("damaged", name) from None
    if any(member.flag_bits & 1 for member in members):
        raise _refusal("password", name)
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        message = _("“%(name)s” unpacks to more than %(limit)s MB. Copy the table into a new file.")
        raise FileError(message % {"name": name, "limit": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE})


def _run(content: bytes) -> dict[str, Any]:
    bounds = (limits.MAX_UNPACKED_BYTES, limits.MAX_SHEETS, limits.MAX_ROWS, limits.MAX_CELLS)
    command = [sys.executable, "-P", str(_WORKER), str(limits.WORKBOOK_MEMORY), *map(str, bounds)]
    try:
        run = subprocess.run(command, input=content, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        return {"refused": "slow"}
    if run.returncode:
        return {"refused": "large" if b"memory allocation" in run.stderr else "damaged"}
    return json.loads(run.stdout)


def _refusal(reason: str, name: str) -> FileError:
    if reason == "large":
        return limits.too_many_cells()
    if reason == "password":
        message = _("“%(name)s” is protected by a password. Save a copy without one.")
    elif reason == "slow":
        message = _("“%(name)s” takes too long to open. Copy the table into a new file.")
    else:
        message = _("“%(name)s” is damaged, or is not a workbook. Open it and save it again as XLSX or CSV.")
    return FileError(message % {"name": name})


def _sheet(name: str, hidden: bool, cells: list[tuple[int, int, str, bool]]) -> Sheet:
    rows: dict[int, dict[int, Cell]] = {}
    for row, column, raw, is_number in sorted(cells):
        if text := tidy(raw):
            rows.setdefault(row, {})[column] = Cell(text, row, column, name, is_number)
    return Sheet(name, [Row(index, filled, name) for index, filled in rows.items()], hidden)
