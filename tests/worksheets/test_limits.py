import io
import os

import pytest
import xlsxwriter

from tests.worksheets.tables import (
    READINGS,
    TABLE,
    grid,
    read,
    refusal,
    repacked,
    sample,
    workbook,
)


def log(steps):
    forces = [*range(steps), *range(steps, -1, -1)]
    return "Force,Reading\n" + "".join(f"{force},{force}.5\n" for force in forces)


def columns(steps):
    return "Force,X1,X2\n" + "".join(f"{force},{force}.5,{force}.6\n" for force in [*range(steps + 1), 0])


def raw_data(rows, width):
    return "".join(",".join(f"{row}.{column}" for column in range(width)) + "\n" for row in range(rows))


def far_cell(row, column):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(row, column, 1)
    return output.getvalue()


def repeated_ods():
    filled = (
        b'<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="1024"/>'
    )
    empty = b'<table:table-cell table:number-columns-repeated="1024"/>'
    content = sample("good-open-document.ods")
    return repacked(content, "content.xml", lambda xml: xml.replace(empty, filled))


def processor_seconds():
    """Includes the process that opens workbooks. Unlike the clock, it does not count other programs."""
    return sum(os.times()[:4])


TOO_LARGE = {
    "one byte over": (lambda: b"1" * (10 * 1024 * 1024 + 1), "larger than 10 MB"),
    "too many rows": (lambda: b"1,2\n" * 2_000_000, "20000 rows"),
    "one long line": (lambda: b"1" * 1_000_000, "Line 1 is too long"),
    "201 steps in a log": (lambda: log(201), "is 201. A run needs at least 3 and takes at most 200"),
    "long raw data": (lambda: raw_data(19_000, 8), "too large for the 200 force steps"),
    "wide raw data": (lambda: raw_data(1900, 80), "too large for the 200 force steps"),
    "too many tables": (lambda: "a,b\n1,2\n" * 501, "more than 500 tables"),
    "last cell of XLSX": (lambda: far_cell(1_048_575, 16_383), "stray cell"),
    "far cell in XLSX": (lambda: far_cell(5000, 200), "stray cell"),
    "last cell of XLS": (lambda: sample("far-cell.xls"), "stray cell"),
    "repeats in ODS": (repeated_ods, "stray cell"),
    "unpacks too far": (
        lambda: repacked(sample("good-workbook.xlsx"), "xl/styles.xml", lambda xml: xml + b" " * 53_000_000),
        "more than 50 MB",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_file_past_a_limit_is_refused_quickly(name):
    make, expected = TOO_LARGE[name]
    content = make()
    start = processor_seconds()
    assert expected in refusal(content, "C")
    assert processor_seconds() - start < 3


def test_200_steps_are_read_in_both_layouts():
    forces = [str(force) for force in range(1, 201)]
    assert read(log(200), "C").readings["forces"] == forces
    assert read(columns(200), "D").readings["forces"] == forces
    assert "at most 200" in refusal(columns(201), "D")


def test_a_sheet_of_raw_data_is_passed_over():
    found = read(workbook(Raw=grid(raw_data(3000, 2)), Run=grid(TABLE)))
    assert found.readings == READINGS
    assert "These sheets were ignored: Raw." in found.notes
