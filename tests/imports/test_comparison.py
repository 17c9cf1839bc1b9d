"""Places are found in a sheet, and figures are judged to the digits that it shows."""

from datetime import date

import pytest

from imports.history.comparison import Comparison
from imports.history.facts import read_facts
from imports.history.places import Workbook
from imports.history.proposal import proposed_figures
from tests.imports.workbooks import TABLE, sheet_of, xlsx
from worksheets import Cell, Row, Sheet, read_sheets
from worksheets.finding import find_tables
from worksheets.orientation import side_by_side

FIGURES = {"force": [10, 20, 30], "mean": [-0.400004, -0.8, -1.2], "expanded_pct": [0.0312, 0.0241, 0.0098]}
FIGURES |= {"expanded": [0.00312, 0.00482, 0.00294], "error_pct": [-0.1, 0.0, 0.1]}
STEPS = [dict(zip(FIGURES, step, strict=True)) for step in zip(*FIGURES.values(), strict=True)]
RESULT = {"force_unit": "kN", "reading_unit": "mV/V", "steps": STEPS}


def workbook(*rows):
    """Text stays text, and a number is one of a workbook whose formats are not known."""
    lines = [
        Row(
            at,
            {
                column: Cell(str(each), at, column, "", not isinstance(each, str))
                for column, each in enumerate(row)
                if each != ""
            },
        )
        for at, row in enumerate(rows)
    ]
    return Workbook([Sheet("", [row for row in lines if row.cells], may_hold_fractions=True)])


def compared(book, places, tolerance=None, content=b""):
    comparison = Comparison(RESULT, ",", tolerance)
    comparison.add_all(book, content, places)
    return comparison


@pytest.mark.parametrize(
    ("key", "heading", "figures", "agree"),
    [
        ("expanded_pct", "W in %", ["0,031", "0,0240", "0,01"], [True, False, True]),
        ("expanded_pct", "W in %", ["0,032", "0,026", "0,0097"], [True, False, False]),  # Rounded up.
        ("expanded_pct", "W in %", [0.031, 0.02, 0.0098], [True, False, True]),  # 0.02 was 0.020.
        ("expanded_pct", "W in %", ["0,04", "0,02", "0,01"], [False, True, True]),  # One digit is not raised.
        ("expanded_pct", "W in %", ["0,1", "0,024", "0"], [False, True, False]),  # An export without zeros.
        ("expanded_pct", "W in %", ["0,0310", "0,024", "0"], [False, True, False]),
        ("expanded", "U in lbf", ["0,70", "1,08", "0,65"], [True, True, False]),  # 0.701, 1.084 and 0.661.
        ("expanded_pct", "W", [0.00031, 0.00024, 0.000198], [False, False, False]),
        ("expanded_pct", "W", [0.00031, 0.00024, 0.000098], [True, True, True]),
        ("expanded_pct", "W in ppm", ["312", "#DIV/0!", "98"], [True, False, True]),
        ("expanded", "U in N", ["3,1", "4,8", "2,8"], [True, True, False]),
        ("expanded", "U in mV/V", ["0,00012", "0,00019", "0,00015"], [True, True, False]),
        ("mean", "Mean", [0.400004000000001, 0.80001, 1.2], [True, False, True]),
        ("error_pct", "q in %", ["0,10", "0,00", "0,10"], [False, True, True]),
    ],
)
def test_a_figure_agrees_to_the_last_digit_shown(key, heading, figures, agree):
    book = workbook(["F", heading], *zip([10, 20, 30], figures, strict=True))
    assert [each["agrees"] for each in compared(book, {key: heading}).figures] == agree
    assert proposed_figures(book, RESULT) == {key: heading}


def test_a_tolerance_widens_agreement_and_a_missing_step_is_told():
    book = workbook(["F in N", "W in %"], [30000, "0,0090"], [10000, "0,0300"])
    comparison = compared(book, {"expanded_pct": "W in %", "mean": "Mean"}, tolerance=5)
    assert [(each["cell"], each["agrees"]) for each in comparison.figures] == [("B3", True), ("B2", False)]
    assert comparison.gaps == [
        "Mean value: nothing was found at “Mean”.",
        "Relative uncertainty W: steps without a figure in the sheet: 1.",
    ]


@pytest.mark.parametrize(
    ("key", "figures", "gap"),
    [
        ("mean", [0.4, 0.8, 1.2], "too few digits"),
        ("expanded_pct", ["0,0", "0,0", "0,0"], "too few digits"),
        ("expanded_pct", ["0,031", "0,024", "0,0098", "0,5"], "figures that only the sheet has: 1."),
    ],
)
def test_figures_that_agree_may_leave_the_comparison_incomplete(key, figures, gap):
    book = workbook(["F", "At"], *zip([10, 20, 30, 40], figures, strict=False))
    comparison = compared(book, {key: "At"})
    assert all(each["agrees"] for each in comparison.figures)
    assert gap in comparison.gaps[0]


@pytest.mark.parametrize("place", ["W in %", "B2"])
def test_figures_may_run_across(place):
    book = workbook(["Force", 10, 20, 30], ["W in %", "0,031", "0,024", "0,0098"], ["k", 2, 2, 2])
    found = compared(book, {"expanded_pct": place}).figures
    assert [(each["cell"], each["agrees"]) for each in found] == [("B2", True), ("C2", True), ("D2", True)]


def test_a_row_counter_is_not_taken_for_the_forces():
    book = workbook(["No.", "F", "W"], [1, 0, 0], [2, 1, 0.1], [3, 2, 0.2], [4, 3, 0.3])
    assert [cell.text for cell in book.figures("W", [1, 2, 3]).cells.values()] == ["0.1", "0.2", "0.3"]


ABREAST = "\n".join(f"{line};{line}" for line in TABLE.splitlines())


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"A": ["At;1", "Tension", TABLE, "At;2", "Compression", TABLE]}, ["1", "2"]),
        ({"A": ["Tension", "At;1", TABLE, "Compression", "At;2", TABLE]}, ["1", "2"]),
        ({"A": ["Tension", TABLE, "At;1", "Compression", TABLE, "At;2"]}, ["1", "2"]),
        ({"A": ["At: 1;;;At: 2", "Tension;;;Compression", ABREAST]}, ["1", "2"]),
        ({"Zug": ["At;1", TABLE], "Druck": ["At;2", TABLE]}, ["1", "2"]),
        ({"Zug": ["At;1", TABLE], "Druck": [TABLE]}, ["1", "1"]),
        ({"Zug": [TABLE], "Druck": [TABLE], "Cover": ["Druck;;Zug", "At: 2;;At: 1"]}, ["1", "2"]),
        ({"Zug": [TABLE], "Druck": [TABLE], "Cover": ["At;1", "Amplifier", "At;2"]}, ["12", "12"]),
    ],
)
def test_each_direction_has_the_facts_of_its_own_block(sheets, expected):
    book = [sheet_of(name, *parts) for name, parts in sheets.items()]
    tables = [part for sheet in book for each in find_tables(sheet, 3) for part in side_by_side(each)]
    found = [Workbook(book, table, tables).facts("At") for table in tables]
    assert ["".join(each.text for each in texts) for texts in found] == expected


def test_a_workbooks_formats_tell_the_digits_and_the_per_cent():
    rows = [["F", "W", "U"], [10, 0.0003149, 0.00314], [20, 0.000251, 0.00482], [30, 0.000098, 0.00284]]
    content = xlsx({"Own": rows}, {"Own": ["0", "0.000%", '0.0E+00" kN"']})
    book = Workbook(read_sheets(content, ""))
    found = compared(book, {"expanded_pct": "Own!W", "expanded": "own!C2"}, content=content).figures
    assert [(each["sheet"], each["agrees"]) for each in found] == [
        *(("0.0031", True), ("0.0048", True), ("0.0028", False)),
        *(("0.031", True), ("0.025", False), ("0.010", True)),
    ]


def test_a_fact_at_an_address_loses_its_label_and_keeps_its_unit():
    book = workbook(["S/N: 7"], ["Capacity", 500, "N"], ["Resolution in N", "", 2])
    places = {"serial": "A1", "nominal_force": "B2", "resolution": "C3"}
    facts, _problems = read_facts(book, places, {"nominal_force": "kN", "resolution": "kN"}, "", ".")
    assert facts == {"serial": "7", "nominal_force": 0.5, "resolution": 0.002}


@pytest.mark.parametrize(
    ("key", "rows", "expected"),
    [
        ("calibrated_on", [["At: 12. März 2019"]], date(2019, 3, 12)),
        ("calibrated_on", [["At", "", "3/14/19"]], date(2019, 3, 14)),
        ("calibrated_on", [["At", "03/04/2019"]], "cell B1: “03/04/2019” can mean two days"),
        ("calibrated_on", [["At", 43536]], "“43536” is no date"),
        ("serial", [["Type", "At", "Owner"], ["T", "007", "X"]], "007"),
        ("serial", [["At", "Date:", "2019-03-12"]], "nothing was found"),
        ("serial", [["At", "1.2E+11"]], "is damaged"),
        ("serial", [["At", "7"], ["At", "7"]], "7"),
        ("serial", [["At", "REF-1"], ["At", "7"]], "“At” labels several cells: B1, B2."),
        ("direction", [["At", "Zugkraft"]], "tension"),
        ("direction", [["At", "Zug/Druck"]], "is neither tension nor compression"),
        ("temperature", [["At", "(21,0 ± 0,5) °C"]], [20.5, 21.5]),
        ("temperature", [["At", "20.8-21.3"]], [20.8, 21.3]),
        ("temperature", [["At", 70, "°F"]], "no temperature in °C"),
        ("nominal_force", [["At", 500, "N"]], 0.5),
        ("nominal_force", [["At", "5 kg"]], "The unit is kg, and kN is needed."),
    ],
)
def test_a_fact_is_read_beside_its_label_or_refused_with_its_cell(key, rows, expected):
    facts, problems = read_facts(workbook(*rows), {key: "At"}, {"nominal_force": "kN"}, "", ".")
    assert facts.get(key) == expected or expected in problems[0]
