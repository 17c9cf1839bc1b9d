"""This package exports tables as XLSX and CSV files, in the reader's language."""

import re
from collections.abc import Sequence

from django.http import Http404, HttpResponse

from laboratory.downloads import file_response
from laboratory.exports.content import Block, Sheet
from laboratory.exports.csv_file import as_csv
from laboratory.exports.xlsx_file import as_xlsx

__all__ = ["Block", "Sheet", "attachment", "download"]

_WRITERS = {"xlsx": as_xlsx, "csv": as_csv}
_CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


def download(sheets: Sequence[Sheet], name: str, extension: str) -> HttpResponse:
    if extension not in _WRITERS:
        raise Http404
    return attachment(_WRITERS[extension](sheets), name, extension)


def attachment(content: bytes, name: str, extension: str) -> HttpResponse:
    stem = "-".join(re.findall(r"\w+", name))
    return file_response(content, _CONTENT_TYPES[extension], f"{stem}.{extension}")
