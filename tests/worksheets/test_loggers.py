"""Simulated exports of catman and LabVIEW, reduced to headings and samples."""

import io
from pathlib import Path

import pytest
import xlsxwriter

from worksheets import FileError, read_sheets
from worksheets.cells import OVERFLOW

LAYOUTS = Path(__file__).with_name("layouts")
CHANNELS = {"Force": "kN", "Signal": "mV/V"}
SAMPLES = [[0, 0, 0.5], [30, 10, 1.5]]


def as_lvm(channels, segments, x_columns="One", separator="\t", interval=30, comment=""):
    """Write segments of rows, each of which begins with its time, as NI's specification lays them out."""

    def spread(first, values, between=""):
        cells = [cell for value in values for cell in [between] * (x_columns == "Multi") + [value]]
        return [first, *cells[x_columns == "Multi" :]]

    rows = [["LabVIEW Measurement", ""], ["Writer_Version", 2]]
    rows += [["Separator", "Tab" if separator == "\t" else "Comma"], ["X_Columns", x_columns]]
    rows += [["Date", "2025/03/11"], ["***End_of_Header***", ""]]
    for samples in segments:
        tags = {"Samples": len(samples), "X_Dimension": "Time", "Delta_X": interval}
        rows += [["", ""], ["Notes", 7], ["Channels", len(channels)]]
        rows += [spread(tag, [value] * len(channels)) for tag, value in tags.items()]
        rows += [spread("Y_Unit_Label", channels.values()), ["***End_of_Header***"]]
        rows += [[*spread("X_Value", channels, "X_Value"), "Comment"]]
        for time, *values in samples:
            rows.append(spread("" if x_columns == "No" else time, values, time) + [comment] * bool(comment))
    return "".join(separator.join(map(str, row)) + "\r\n" for row in rows)


def as_catman(*lines, count=2, code=9):
    head = ["HBM_CATMAN_DATAFILE_40", "", "11.03.2025", "10:40", "CHANNELS: 2", f"SEPARATOR: {code}"]
    return "\r\n".join([*head, f"MAXLINES: {count}", "", *lines, ""]).replace("\t", chr(code))


def as_workbook(text, separator="\t"):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet("Log")
        for index, line in enumerate(text.splitlines()):
            sheet.write_row(index, 0, line.split(separator))
    return output.getvalue()


def as_german_csv(text):
    rows = [line.replace(".", ",").split("\t") for line in text.splitlines()]
    return "".join(";".join(row + [""] * (6 - len(row))) + "\r\n" for row in rows).encode()


def sheet_of(content):
    (sheet,) = read_sheets(content.encode() if isinstance(content, str) else content, "log")
    return sheet


def lines_of(content):
    """Return each row's texts by its line number, joined by bars."""
    rows = sheet_of(content).rows
    return {row.number: "|".join(row[at].text for at in range(max(row.cells) + 1)) for row in rows}


@pytest.mark.parametrize("save", [str.encode, as_german_csv, as_workbook])
@pytest.mark.parametrize(
    ("name", "line", "headings", "first"),
    [
        ("catman-two-clocks.txt", 9, "Time 1 [s]|Force [kN]|Time 2 [s]|Signal [mV/V]", 19),
        ("labview.lvm", 23, "Time [s]|Force [kN]|Time [s]|Signal [mV/V]|Comment", 24),
    ],
)
def test_only_headings_and_samples_remain(name, line, headings, first, save):
    sheet = sheet_of(save((LAYOUTS / name).read_text()))
    assert [row.number for row in sheet.rows] == [line, *range(first, first + 36)]
    assert "|".join(cell.text for cell in sheet.rows[0].cells.values()) == headings
    cell = sheet.rows[2][3]
    assert (float(cell.text.replace(",", ".")), cell.is_number) == (0.39424, save is as_workbook)
    assert {each.sheet for row in sheet.rows for each in row.cells.values()} == {sheet.name}
    assert sheet.clocks == {1: 0, 3: 2}


@pytest.mark.parametrize("save", [str.encode, as_german_csv, as_workbook])
def test_an_overflow_is_marked(save):
    sheet = sheet_of(save((LAYOUTS / "catman-overflow.txt").read_text()))
    cells = [cell for row in sheet.rows for cell in row.cells.values() if cell.text == OVERFLOW]
    assert [(cell.row, cell.column, cell.is_number) for cell in cells] == [(23, 1, False)]
    assert sheet.clocks == {}


@pytest.mark.parametrize(
    ("unit", "values", "marks"),
    [
        ("N", "0 -600000 -800000 -1000000 -1000000 0", 0),
        ("N", "0 -1000000 -500000 -200000", 0),
        ("digits", "-999990 -1000000 -1000020", 0),
        ("N", "-300000 -400000 -1000000 0", 1),
        ("N", "-400000 -500000 -1000000 -500000 -400000", 1),
        ("kN", "-600,000 -800,000 -1000000,000 -1,000E+06", 2),
        ("mV/V", "-1000000 -1000000", 2),
    ],
)
def test_the_neighbours_tell_a_value_from_an_overflow(unit, values, marks):
    rows = [f"{step}\t{value}" for step, value in enumerate(values.split())]
    lines = lines_of(as_catman("Step\tForce", f"-\t{unit}", "", *rows, count=len(rows)))
    assert "".join(lines.values()).count(OVERFLOW) == marks


@pytest.mark.parametrize("code", [9, 59, 124, 35])
@pytest.mark.parametrize(
    "between",
    [[], [""], ["T0 =1\tT0 =1"], ["T0 =1\tT0 =1", "\t", "2\t2", "\t", "Tara\tTara", "0\t0", ""]],
    ids=["nothing", "empty line", "no empty line", "numbers among the descriptions"],
)
def test_catman_descriptions_are_left_out(between, code):
    text = as_catman("Kraft CH=1\tSignal", "kN\tmV/V", *between, "0\t0,5\t", "10\t1,5\t", code=code)
    first = 11 + len(between)
    assert lines_of(text) == {9: "Kraft [kN]|Signal [mV/V]", first: "0|0,5", first + 1: "10|1,5"}


def test_no_sample_is_lost_in_an_edited_export():
    text = as_catman("Force\tSignal", "kN\tmV/V", "", "0\t1", "", "n/a\tn/a", "2\t3", "4\t5", count=4)
    assert list(lines_of(text).values())[1:] == ["0|1", "n/a|n/a", "2|3", "4|5"]
    assert list(lines_of(f"Tension\n{text}{text}")) == [1, 10, 13, 15, 16, 17, 26, 29, 31, 32, 33]


def test_catman_without_a_head():
    text = "Zeit  1 - Standardmessrate [s]\tF [kN]\n0\t1,5\n1\t-1000000\n"
    assert lines_of(text) == {1: "Zeit 1 [s]|F [kN]", 2: "0|1,5", 3: f"1|{OVERFLOW}"}
    assert sheet_of(text).clocks == {1: 0}


def test_a_catman_channel_has_the_clock_of_its_rate():
    names = "Time  1 - default sample rate\tTime  1 - fast sample rate\tA\tB"
    text = as_catman(names, "s\ts\tkN\tkN", "dt =1 s\tdt =5 ms\tdt =1 s\tdt =5 ms", "", "0\t0\t1\t2", count=1)
    assert sheet_of(text).clocks == {2: 0, 3: 1}


@pytest.mark.parametrize("separator", "\t,")
@pytest.mark.parametrize(
    ("x_columns", "headings", "last", "clocks"),
    [
        ("No", "|Force [kN]|Signal [mV/V]|Comment", "|10|1.5|a, b", {}),
        ("One", "Time [s]|Force [kN]|Signal [mV/V]|Comment", "30|10|1.5|a, b", {1: 0, 2: 0}),
        ("Multi", "Time [s]|Force [kN]|Time [s]|Signal [mV/V]|Comment", "30|10|30|1.5|a, b", {1: 0, 3: 2}),
    ],
)
def test_each_lvm_segment_has_its_headings(x_columns, headings, last, clocks, separator):
    text = as_lvm(CHANNELS, [SAMPLES, SAMPLES], x_columns, separator, comment=r"a\2C b")
    lines = lines_of(text)
    assert list(lines) == [15, 16, 17, 26, 27, 28]
    assert (lines[15], lines[26], lines[28]) == (headings, headings, last)
    assert sheet_of(text).clocks == clocks


def test_special_blocks_and_segments_without_a_header():
    special = "***Start_Special***\nPacket_Notes\n1\t2\t3\n***End_Special***\n"
    text = as_lvm(CHANNELS, [SAMPLES]).replace("Notes", f"{special}Notes") + f"\t\n{special}60\t20\t2.5\n"
    assert list(lines_of(text).values())[1:] == ["0|0|0.5", "30|10|1.5", "60|20|2.5"]


def test_an_lvm_axis_that_is_not_time():
    text = as_lvm(CHANNELS, [SAMPLES]).replace("Time\tTime", "Frequency\tFrequency\nX_Unit_Label\tHz\tHz")
    assert lines_of(text)[16] == "X [Hz]|Force [kN]|Signal [mV/V]|Comment"
    assert sheet_of(text).clocks == {}


def test_an_export_that_a_spreadsheet_left_in_one_column():
    sheet = sheet_of(as_workbook(as_lvm(CHANNELS, [SAMPLES], separator=","), ";"))
    assert (sheet.rows[-1][2].text, sheet.rows[-1][2].address) == ("1.5", "Log!C17")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("HBM_CATMAN_DATAFILE_40\n", "is empty"),
        (as_catman("Force\tSignal", "kN\tmV/V"), "is empty"),
        (as_lvm(CHANNELS, [[]]), "is empty"),
        (as_catman("Force\tSignal", "kN\tmV/V", "", "0\t0,5", code=44), "Line 12 has more values"),
    ],
    ids=["first line", "catman", "lvm", "commas twice"],
)
def test_refusals(text, words):
    with pytest.raises(FileError, match=words):
        sheet_of(text)


def test_a_head_before_each_single_sample_is_kept_once():
    text = as_lvm(CHANNELS, [[each] for each in SAMPLES])
    assert list(lines_of(text).values())[1:] == ["0|0|0.5", "30|10|1.5"]
