"""Text and figures in XLSX and CSV files."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from laboratory.exports import Block, Sheet
from laboratory.exports.csv_file import as_csv
from laboratory.exports.xlsx_file import as_xlsx
from laboratory.tabular import Figure, fixed, scientific
from laboratory.wording import written_in
from tests.outputs import csv_rows, sheets
from worksheets.formats.apostrophe import unescaped

RISKY = ["=1+1", "+49 30", "-A1", "@SUM(A1)", " =1", "{=A1}", "0042", "12E3", "3-4", "1.10", "'x", "<r>&</r>"]


def member(content, name):
    return zipfile.ZipFile(io.BytesIO(content)).read(f"xl/{name}.xml").decode()


def one(*values):
    return [Sheet("Sheet", [Block([values])])]


def test_text_stays_text_in_a_workbook():
    content = as_xlsx(one(*RISKY))
    assert sheets(content)["Sheet"] == [RISKY]
    assert "<f" not in member(content, "worksheets/sheet1")


@pytest.mark.parametrize("text", [each for each in RISKY if each[0] not in "{<"])
def test_csv_marks_text_that_a_spreadsheet_would_change(text):
    assert csv_rows(as_csv(one(text))) == [[f"'{text}"]]
    assert unescaped(f"'{text}") == text


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("en", '-0.392,1.23E-05,"4711","a;""b""",,2026-03-04'),
        ("de", '-0,392;1,23E-05;"4711";"a;""b""";;2026-03-04'),
    ],
)
def test_csv_follows_the_language(language, line):
    with written_in(language):
        content = as_csv(
            one(fixed(-0.39228, 3), scientific(1.234e-5, 3), "4711", 'a;"b"', None, date(2026, 3, 4))
        )
    assert content == b"\xef\xbb\xbf" + line.encode() + b"\r\n"


def test_a_workbook_holds_unrounded_numbers_and_shows_them_as_the_page_does():
    raised_to_cmc = Figure(0.0341, Decimal("0.035"))
    content = as_xlsx(one(fixed(-0.39228, 3), raised_to_cmc, scientific(1.23456e-5, 4)))
    assert sheets(content)["Sheet"] == [[-0.39228, 0.0341, 1.23456e-5]]
    styles = member(content, "styles")
    assert all(f'formatCode="{code}"' in styles for code in ("0.000", "&quot;0.035&quot;", "0.000E+00"))
