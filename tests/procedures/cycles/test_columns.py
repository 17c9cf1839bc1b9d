import re

import pytest

from tests.worksheets.tables import (
    BODY,
    HEAD,
    READINGS,
    TABLE,
    grid,
    joined,
    read,
    refusal,
    reordered,
    with_column,
)
from worksheets import FileError

GERMAN = TABLE.replace(",", ";").replace(".", ",")
NEWTONS = re.sub(r"(?m)^([1-9]\d?),", r"\g<1>000,", BODY)
C = "Force kN,X1,X2'\n0,0.001,0.002\n2,0.401,0.403\n6,1.201,1.204\n10,2.001,\n"

SAME = {
    "no headings": BODY,
    "title and footer": f"Calibration,4711\nNominal force,10 kN\nTemperature,20.8,21.3\n{TABLE}Page 1 of 1\n",
    "numbers in the title": f"Temperature,Humidity\n21.5,45\n\n{TABLE}",
    "means below": TABLE + "Mean,-1.1,-1.1,-1.1,-1.1,-1.1,-1.1\n",
    "date below": TABLE + "03.11.2026,Meier\n",
    "empty rows and columns": joined(["", "", row[0], "", *row[1:], ""] for row in grid(TABLE)).replace(
        "\n", "\n\n"
    ),
    "numbered series": "Force kN,1,2,3,4,5,6\n" + BODY,
    "numbered with primes": "Force N,1,2,3,4',5,6'\n" + NEWTONS,
    "positions as numbers": f"{HEAD}\nPosition,0,0,120,120,240,240\n{BODY}",
    "positions unlabelled": f"{HEAD}\n,0,0,120,120,240,240\n{BODY}",
    "merged headings": f",0°,,120°,,240°,\n{HEAD}\n{BODY}",
    "directions only": "Kraft,auf,auf,auf,ab,auf,ab\n" + BODY,
    "numbered by cycle": "Load,Up 1,Up 2,Up 3,Down 3,Up 4,Down 4\n" + BODY,
    "forces as F/kN": "F/kN,X1,X2,X3,X′4,X5,X′6\n" + BODY,
    "forces as steps": "Stufe,R1,R2,R3,R4,R5,R6\n" + BODY,
    "another order": reordered(TABLE, [6, 1, 2, 3, 5, 4, 0]),
    "decreasing last": reordered(
        "F,0° up,0° up,120° up,120° down,240° up,240° down\n" + BODY, [0, 1, 2, 3, 5, 6, 4]
    ),
    "step counter": with_column(TABLE, "Step", str),
    "per cent": with_column(TABLE, "Force %", lambda row: str((row - 1) * 20 % 120)),
    "remarks": with_column(TABLE, "Remarks", lambda row: "ok" * (row % 2), at=7),
    "ditto marks": with_column(TABLE, "Remarks", lambda row: '"' * (row > 3), at=7),
    "mean column": with_column(TABLE, "Mean X1 X3 X5", lambda row: "1.5", at=7),
    "unknown column": with_column(TABLE, "Voltage", lambda row: "5.01", at=7),
    "dashes": TABLE.replace(",,", ",–,").replace(",\n", ",n/a\n"),
    "labelled zeros": TABLE.replace("\n0,0.00799", "\nZero,0.00799").replace("\n0,", "\n0 (return),"),
    "negative forces": re.sub(r"(?m)^([1-9])", r"-\1", TABLE),
    "units in cells": re.sub(r"(?m)^(\d+),", r"\1 N,", NEWTONS),
    "unit in the title": "All forces in N\nForce,X1,X2,X3,X4,X5,X6\n" + NEWTONS,
    "unit split": TABLE.replace("kN", "K N"),
    "digit groups": re.sub(r"(?m)^([1-9]\d?);", r"\1.000;", GERMAN).replace("kN", "N"),
    "forces with a point, readings with a comma": re.sub(r"(?m)^(\d+);", r"\1.0E+00;", GERMAN),
    "cells padded with NUL": TABLE.replace("X1,", "X1\0\0,").replace("\n", "\0\n"),
    "a word that is no unit": TABLE.replace("Force kN", "Force (compression)"),
    "the transducer's size": TABLE.replace("Force kN", "Force in kN (100 kN transducer)"),
    "the reference's size": TABLE.replace("Force kN", "Reference transducer 100 kN"),
    "numbered positions": f"{HEAD}\nPosition,1,1,2,2,3,3\n{BODY}",
    "float noise": TABLE.replace("-1.59260", "-1.5926000000000002").replace("-0.39228", "-0.392280012369156"),
    "zero repeated on top": TABLE.replace("0.00794,,0.00791,\n2", "0.00794,0.00794,0.00791,0.00791\n2"),
    "return zero below X5": TABLE.replace(",,0.00787", ",0.00787,"),
    "a row per series": joined(zip(*grid(TABLE), strict=True)),
    "markdown": joined([["", *row, ""] for row in grid(f"{HEAD}\n{'---,' * 6}---\n{BODY}")], " | "),
    "right-aligned": joined(([cell.rjust(10) for cell in row] for row in grid(TABLE)), ""),
    "left-aligned": "Run 7 of 2026\n\n"
    + joined(([cell.ljust(9) for cell in row] for row in grid(TABLE)), ""),
    "aligned commas": joined(([cell.replace(".", ",").rjust(11) for cell in row] for row in grid(TABLE)), ""),
    "single spaces": joined(
        ([cell or "-" for cell in row] for row in grid(f"{HEAD[:6]}N{HEAD[8:]}\n{NEWTONS}")), " "
    ),
    "spaces in groups": re.sub(
        r"(\.\d{3})", r"\1 ", joined(([c or "-" for c in r] for r in grid(TABLE)), " ")
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_a_table_as_people_save_it(name):
    assert read(SAME[name]).readings == READINGS


REFUSED = {
    "first force damaged": (TABLE.replace("\n0,0.00799", "\nO,0.00799"), "A2: “O” is not a number"),
    "last force damaged": (C.replace("10,", "1O,"), "A5: “1O” is not a number"),
    "last force a word": (C.replace("10,", "max,"), "A5: “max” is not a number"),
    "last force empty": (C.replace("10,", ","), "A5: the force is missing"),
    "last row all damaged": (C.replace("10,2.001", "1O,2.0O1"), "A5"),
    "last readings empty": (C.replace("2.001", ""), "B5: the reading is missing"),
    "a word among the forces": (TABLE.replace("\n6,", "\nsix,"), "A5: “six” is not a number"),
    "no first zeros": (HEAD + "\n" + BODY.split("\n", 1)[1], "A2: the readings begin at force 2"),
    "no last zeros": (TABLE.rsplit("\n", 2)[0], "A7: the readings end at force 10"),
    "forces out of order": (TABLE.replace("\n4,", "\n7,"), "A5: force 6 follows force 7"),
    "mixed signs": (GERMAN.replace("-1,19253", "-1.19253"), "C5: “-1.19253” does not fit"),
    "a slip that looks like a thousand": (C.replace(",", ";").replace("2.001", "2,001"), "B5: “2,001”"),
    "split number": (C.replace("1.201", "1,201"), "D4: the number “1.204” stands beside"),
    "two return zeros": (C + "0,,0.003\n", "C6 and C2 give different zero readings"),
    "another reading unit": (TABLE.replace("X2", "X2 [V]"), "C1: the unit is V,"),
    "masses": (TABLE.replace("kN", "kg"), "A1 gives a force in kg"),
    "unknown unit in brackets": (TABLE.replace("kN", "(Mp)"), "A1: the unit is Mp,"),
    "unknown unit after in": (TABLE.replace("Force kN", "Kraft in Mp"), "A1: the unit is Mp,"),
    "unknown unit after a slash": (TABLE.replace("Force kN", "F/Mp"), "A1: the unit is Mp,"),
    "masses in words": (TABLE.replace("Force kN", "Last Tonnen"), "A1 gives a force in t,"),
    "scale divisions": (TABLE.replace("X1", "X1 (Skt)"), "B1: the unit is Skt,"),
    "factor": (TABLE.replace("kN", "x1000 N"), "A1: the heading “Force x1000 N” has a scale factor"),
    "power of ten": (TABLE.replace("kN", "[10³ N]"), "A1: the heading “Force [10³ N]” has a scale"),
    "thousands": (TABLE.replace("kN", "in 1000 N"), "A1: the heading “Force in 1000 N” has a scale"),
    "scaled readings": (TABLE.replace("X1", "X1 [10^-3 mV/V]"), "“X1 [10^-3 mV/V]” has a scale factor"),
    "forces that the other sign makes thousands": (
        re.sub(r"(?m)^(\d+);", r"\1.000;", GERMAN),
        "A2: “0.000” does not fit the table's decimal sign",
    ),
    "only per cent": (TABLE.replace("kN", "%"), "A1: are the steps in per cent"),
    "a series twice": (TABLE.replace("X2", "X1"), "C1: the heading “X1” does not fit"),
    "wrong direction": (TABLE.replace("X3", "X3 down"), "D1: the heading “X3 down” does not fit"),
    "two positions": (f"{HEAD}\n,0°,0°,120°,240°,240°,240°\n{BODY}", "D1 and E1 give different"),
    "two tables": (f"{TABLE}\n{TABLE}", "More than one table holds readings (A2; A11)"),
    "two tables side by side": (
        joined(row + row for row in grid(TABLE)),
        "More than one table holds readings (A2; H2)",
    ),
    "minus behind": (re.sub(r"-([\d.]+)", r"\1-", TABLE), "B3: “0.39228-” is not a number"),
    "gaps that spaces hide": (joined((filter(None, row) for row in grid(TABLE)), " "), "Write “-”"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_cell_and_cause(name):
    text, expected = REFUSED[name]
    assert expected in refusal(text, "C" if "X2'" in text else "A")


def test_all_problems_come_at_once_up_to_a_cap():
    messages = refusal(TABLE.replace("-1.19253", "").replace("-0.39211", "?")).splitlines()
    assert [message[:7] for message in messages] == ["Cell C5", "Cell F3"]
    assert refusal(re.sub(r"(-[\d.]+)", r"\1?", TABLE)).splitlines()[20:] == [
        "Further problems, not listed here: 8."
    ]


def test_an_ambiguous_decimal_sign_is_the_users_to_settle():
    text = "Force kN;X1;X2'\n0;0;0\n2;2,001;2,003\n6;6,001;6,004\n10;10,002;\n"
    assert "B3: “2,001” can mean 2.001 or 2001" in refusal(text, "C")
    assert read(text, "C", decimal_sign=",").readings["cycles"][0]["up"] == ["2.001", "6.001", "10.002"]
    assert read(text, "C", decimal_sign=".").readings["cycles"][0]["up"] == ["2001", "6001", "10002"]


def test_readings_in_a_unit_of_force_are_converted():
    text = "Force lbf,Reading 1 [N],Reading 2 [N]\n0,0,1\n100,440,441\n200,890,891\n300,1330,1331\n0,1,2\n"
    found = read(text, "D", reading_unit="kN")
    assert found.readings["forces"] == ["0.444822161526", "0.889644323052", "1.33446648458"]
    assert found.readings["cycles"][0]["up"] == ["0.440", "0.890", "1.330"]
    assert "Values in N were converted to kN." in found.notes


def test_positions_come_from_the_headings():
    cycles = read(f"{HEAD}\n,30°,,150°,,270°,\n{BODY}").readings["cycles"]
    assert [cycle["position"] for cycle in cycles] == ["30", "30", "150", "270"]


def test_a_preload_column_and_a_top_value_read_again():
    text = "Kraft;Vorbelastung;X1;X2'\n0;0,1;0,2;\n1;;1,2;1,3\n2;;2,2;2,3\n3;3,1;3,2;3,3\n0;0,15;;0,25\n"
    readings = read(text, "C").readings
    assert readings["last_preload"] == {"zero": "0.1", "zero_after": "0.15"}
    assert readings["cycles"][0]["down"] == ["1.3", "2.3", "3.3"]
    assert "B6: the reading is missing" in refusal(text.replace("0,15", ""), "C")


def test_notes_say_what_was_ignored_and_assumed():
    notes = read("Title\n" + with_column(TABLE, "Remarks", lambda row: "ok", at=7)).notes
    assert "These rows hold no readings and were ignored: 1." in notes
    assert "These columns were ignored: H." in notes
    assert any("taken as 0°, 0°, 120°, 240°" in note for note in notes)


@pytest.mark.parametrize(
    ("force", "cause"), [("", "the force is missing"), ("ca. 0", "“ca. 0” is not a number")]
)
def test_a_half_filled_row_of_zeros_is_not_taken_for_headings(force, cause):
    steps = "".join(f"{step},{step}.1,{step}.2,{step}.1,{step}.2\n" for step in (1, 2, 3))
    text = f"Force kN,X1,X2',X3,X4'\n{force},0.01,,0.02,\n{steps}0,,0.02,,0.03\n"
    assert f"Cell A2: {cause}" in refusal(text, "B")


def test_a_file_that_ends_within_a_number_gets_a_note():
    assert (
        "Cell G8: “0.007” has fewer decimals than the others. Is the file cut off?" in read(TABLE[:-3]).notes
    )
    assert not any("cut off" in note for note in read(TABLE.rstrip()).notes)


@pytest.mark.parametrize(
    ("units", "words"), [("N/mm2;mV/V", "is N/mm²,"), ("Mp;mV/V", "is Mp,"), ("kN;pC", "is pC,")]
)
def test_a_foreign_unit_without_brackets_is_refused(units, words):
    text = f"Force;X1\n{units}\n0;0.0\n10;0.5\n20;1.0\n30;1.5\n0;0.0"
    with pytest.raises(FileError, match=words):
        read(text, "D")
