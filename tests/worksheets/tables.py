"""The sample table of simulated readings, its values written out, and ways to save it."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from procedures.cycles.files.readings import reader
from procedures.cycles.files.wanted import Wanted
from tests.lab import method
from worksheets import FileError, Options

SAMPLES = Path(__file__).with_name("samples")
TABLE = (SAMPLES / "good-clean.csv").read_text()
LOG = (SAMPLES / "good-log-in-time-order.csv").read_text()
HEAD, BODY = TABLE.split("\n", 1)

# A short run of sequence C, and a method for it.
LINE = method("C", degree=1)  # Three steps are too few for a cubic.
SHORT = "Force kN,X1,X2'\n0,0.0003,\n20,0.4004,0.4007\n60,1.2005,1.2009\n100,2.0006,\n0,,0.0005\n"

READINGS = {
    "forces": ["2", "4", "6", "8", "10"],
    "cycles": [
        {
            "position": "0",
            "zero": "0.00799",
            "up": ["-0.39228", "-0.79238", "-1.19242", "-1.59260", "-1.99263"],
            "zero_after": "0.00802",
        },
        {
            "position": "0",
            "zero": "0.00802",
            "up": ["-0.39217", "-0.79235", "-1.19253", "-1.59255", "-1.99252"],
            "zero_after": "0.00794",
        },
        {
            "position": "120",
            "zero": "0.00794",
            "up": ["-0.39215", "-0.79224", "-1.19217", "-1.59212", "-1.99189"],
            "down": ["-0.39260", "-0.79273", "-1.19270", "-1.59243", None],
            "zero_after": "0.00791",
        },
        {
            "position": "240",
            "zero": "0.00791",
            "up": ["-0.39211", "-0.79207", "-1.19208", "-1.59189", "-1.99175"],
            "down": ["-0.39256", "-0.79262", "-1.19265", "-1.59227", None],
            "zero_after": "0.00787",
        },
    ],
}

# EURAMET cg-4, Annex B, as it is printed.
ANNEX_B_TABLE = """Verification of a testing machine
;Series 1;;Series 2;;Series 3;
Nominal Force;Displayed Force;Output;Displayed Force;Output;Displayed Force;Output
kN;kN;mV/V;kN;mV/V;kN;mV/V
0;0,00;0,000 00;0,00;0,000 00;0,00;0,000 00
2;2,00;0,199 24;2,00;0,199 28;2,00;0,199 12
3;3,00;0,297 93;3,01;0,299 52;3,01;0,300 23
4;4,01;0,397 77;4,01;0,398 76;4,01;0,399 41
5;4,99;0,495 38;5,00;0,498 30;5,01;0,499 97
6;6,00;0,596 42;6,01;0,599 03;6,00;0,599 26
7;7,01;0,697 51;7,01;0,697 98;7,01;0,697 77
8;8,01;0,796 21;8,01;0,798 27;8,00;0,797 36
9;9,01;0,896 55;9,01;0,896 45;9,01;0,897 80
10;10,01;0,996 01;10,01;0,997 85;10,00;0,995 29
0;0,00;-0,000 39;0,03;0,000 12;0,01;-0,000 10
"""


def read(content, sequence="A", force_unit="kN", reading_unit="mV/V", run=(), **options):
    """`run` holds further fields of `Wanted`."""
    content = content.encode() if isinstance(content, str) else content
    wanted = Wanted(sequence, force_unit, reading_unit, **dict(run))
    return reader(wanted).read_file(content, "run.csv", Options(**options))


def refusal(content, *arguments, **options):
    with pytest.raises(FileError) as caught:
        read(content, *arguments, **options)
    return "\n".join(caught.value.messages)


def grid(text):
    return [line.split(",") for line in text.splitlines()]


def joined(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def with_column(text, heading, cell, at=0):
    rows = grid(text)
    for index, row in enumerate(rows):
        row.insert(at, cell(index) if index else heading)
    return joined(rows)


def reordered(text, order):
    return joined([row[column] for column in order] for row in grid(text))


def workbook(**sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_numbers": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                for column, value in enumerate(row):
                    if isinstance(value, tuple):
                        sheet.write_formula(index, column, value[0], None, value[1])
                    else:
                        sheet.write(index, column, value)
    return output.getvalue()


def sample(name):
    return (SAMPLES / name).read_bytes()


def repacked(content, member, change):
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return output.getvalue()
