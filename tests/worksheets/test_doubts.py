"""Tables that hold more, or less, than the readings of one run over its steps."""

import pytest

from tests.worksheets.published import (
    FITTED,
    HELD,
    MACHINE,
    SHORT,
    assert_true,
    beside,
    found,
    headed,
    refusal,
    rows_of,
)
from tests.worksheets.tables import LOG, READINGS, TABLE, grid, joined, read
from worksheets import FileError

STEPS = {"forces": READINGS["forces"]}
FOURTH = ["0.00", "20.20", "40.35", "60.45", "80.47", "100.43", "0.02"]


def confirmed(rows, cause, **options):
    """Return the readings that the proposal gives, for a table that is refused with this cause."""
    with pytest.raises(FileError, match=cause) as caught:
        read(joined(rows), **options)
    return read(joined(rows), mapping=caught.value.mapping, **options).readings


@pytest.mark.parametrize("first", [None, "Step|0|1|2|3|4|5|0", "Point|zero|one|two|three|four|five|end"])
def test_rows_without_forces_follow_the_runs_steps_once_that_is_confirmed(first):
    rows = [row[1:] for row in grid(TABLE)]
    rows = [[cell, *row] for cell, row in zip(first.split("|"), rows, strict=True)] if first else rows
    assert confirmed(rows, "Do its rows follow the run’s steps", run=STEPS) == READINGS


def test_the_numbers_of_the_steps_are_not_taken_for_forces_unasked():
    rows = [[cell, *row[1:]] for cell, row in zip(["Stufe", *"0123450"], grid(TABLE), strict=True)]
    assert confirmed(rows, "only the numbers of the steps")["forces"] == list("12345")
    assert read(joined(rows), run={"forces": list("12345")}).readings["forces"] == list("12345")


def test_a_table_that_stands_upside_down_is_read_once_that_is_confirmed():
    head, *rows = grid(TABLE)
    assert confirmed([head, *reversed(rows)], "from the bottom up") == READINGS


def test_readings_that_grow_across_do_not_turn_a_table_with_a_column_of_forces():
    rows = grid("Force kN,X1,X2',X3,X4'\n0,0,,0,\n1,0,0,0,0\n2,0,3,4,200\n3,0,,0,\n0,,0,,0")
    assert read(joined(rows), "B").readings["cycles"][1]["down"] == ["0", "200", None]


@pytest.mark.parametrize("series", ["I|II|III", "First|Second|Third", "第一次|第二次|第三次"])
@pytest.mark.parametrize("last", ["Prom.", "Max", "Previous"])
def test_series_that_are_counted_in_words_are_told_from_a_column_that_is_not(series, last):
    assert refusal(SHORT, headed(SHORT, f"Force [kN]|{series}|{last}")).option == "mapping"
    rows = beside(headed(HELD, f"Reference [kN]|{series}"), [last, *FOURTH])
    assert_true(HELD, rows, mapping=refusal(HELD, rows).mapping)


def test_a_fourth_pair_below_a_merged_heading_of_its_own_is_not_averaged_in():
    heads = ("|Series 1||Series 2||Series 3||With accessories", "Force [kN]" + "|Machine|Standard" * 4)
    rows = [*(each.split("|") for each in heads), *([*row, *row[1:3]] for row in rows_of(MACHINE)[1:])]
    assert_true(MACHINE, rows, mapping=refusal(MACHINE, rows).mapping)


def test_a_series_that_is_headed_like_the_others_is_not_dropped_for_lying_at_their_mean():
    _head, *rows = rows_of(HELD)
    rows = [[*row, f"{sum(map(float, row[1:])) / 3:.2f}"] for row in rows]
    assert len(found(HELD, [["Reference [kN]", *["Machine"] * 4], *rows])["series"]) == 4


@pytest.mark.parametrize(
    "names",
    [
        "As found|As left",
        "Tension|Compression",
        "Vor Justage|Nach Justage",
        "Reading|Net reading",
        "S/N 101|S/N 102",
        "Year 2023|Year 2025",
    ],
)
def test_two_runs_are_not_taken_for_two_series_of_one(names):
    rows = [["Force kN", *names.split("|")], *(row[:3] for row in grid(TABLE)[1:])]
    with pytest.raises(FileError, match=r"Cell C1 says .* Are all these series readings of one run"):
        read(joined(rows), "D")


@pytest.mark.parametrize("titles", ["As found|As left", "Run 1|Mean"])
def test_nor_are_two_blocks(titles):
    blocks = (
        [[title], ["Force kN", "Reading"], *([row[0], row[at]] for row in grid(TABLE)[1:]), []]
        for at, title in enumerate(titles.split("|"), start=1)
    )
    with pytest.raises(FileError, match="Cell A11 says"):
        read(joined(row for block in blocks for row in block), "D")


def test_a_log_whose_rows_fall_into_groups_is_asked_about_if_it_has_more_loadings_than_needed():
    rows = [
        ["Dial" if run < 3 else "Digital", str(run + 1), row[0], row[run % 3 + 1]]
        for run in range(6)
        for row in rows_of(HELD)[1:]
    ]
    head = ["Display", "Run", "Reference [kN]", "Machine [kN]"]
    assert "The steps come 6 times" in str(refusal(HELD, [head, *rows]))
    assert len(found(HELD, [row[1:] for row in (head, *rows)])["series"]) == 6


def test_the_drift_of_the_zero_is_no_zero_reading():
    *rows, last = rows_of(FITTED)
    assert "Cell A8" in str(refusal(FITTED, [*rows, ["Zero drift", *last[1:]]]))
    assert_true(FITTED, [*rows, ["Nullrückgang", *last[1:]]])


def test_the_headings_may_come_again_on_a_new_page():
    head, *rows = rows_of(FITTED)
    assert_true(FITTED, [head, *rows[:3], [], ["Page 2"], head, *rows[3:]])


def test_series_of_a_form_that_nobody_filled_in_are_left_out():
    head, *rows = rows_of(MACHINE)
    spare = ["UUT reading 4 [kN]", "Reference indicator 4 [kN]"]
    assert_true(MACHINE, [head + spare, *([*row, "-", ""] for row in rows)])


def test_a_log_may_number_its_preloads_apart_from_its_series():
    head, *rows = grid(LOG)
    forces = [float(row[0]) for row in rows]
    starts = [at for at, force in enumerate(forces[1:]) if force and not forces[at]]
    named = [[f"Run {sum(at >= start for start in starts)}", *row] for at, row in enumerate(rows)]
    preloads = [[f"Preload {at}", *row] for at in "123" for row in (["0", "0.008"], ["10", "-1.99"])]
    assert read(joined([["Series", *head], *preloads, *named])).readings == READINGS


def test_a_log_that_begins_with_its_newest_row_is_refused():
    rows = [[f"10:{at:02}", *row] for at, row in enumerate(grid(LOG)[1:])]
    with pytest.raises(FileError, match="A1 the newest row comes first"):
        read(joined([["Time", "Force kN", "Reading"], *reversed(rows)]))


def test_the_ideal_output_is_no_second_series():
    rows = [[*row[:2], f"{float(row[0]) * -0.2:.5f}"] for row in grid(TABLE)[1:]]
    with pytest.raises(FileError, match="C1 stands the mean or a fit"):
        read(joined([["Force kN", "Output", "Ideal output"], *rows]), "D")
