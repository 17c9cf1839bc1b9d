import pytest

from tests.worksheets.tables import LOG, READINGS, grid, joined, read, refusal, reordered, with_column

HEAD, BODY = LOG.split("\n", 1)
PRELOAD = "0,0.00700\n10,-1.99000\n0,0.00750\n"
ROTATION = "0,0.00794\n0,0.00794\n"

SAME = {
    "no headings": BODY,
    "counter": with_column(LOG, "No.", str),
    "unnamed counter": with_column(LOG, "", str),
    "counter without headings": with_column(LOG, "", str).split("\n", 1)[1],
    "seconds": with_column(LOG, "t [s]", lambda row: f"{30.5 * row}"),
    "clock": with_column(LOG, "Zeit", lambda row: f"2026-11-03 10:{row:02}:00"),
    "temperature": with_column(LOG, "T °C", lambda row: "21.3", at=2),
    "series column": with_column(LOG, "Series", lambda row: str(row // 7 + 1)),
    "direction column": with_column(LOG, "Direction", lambda row: "up", at=1),
    "reading first": reordered(LOG, [1, 0]),
    "shared zeros": LOG.replace("0,0.00802\n0,0.00802", "0,0.00802"),
    "preloads": f"{HEAD}\n{PRELOAD * 3}" + BODY.replace(ROTATION, f"0,0.00794\n{PRELOAD}0,0.00794\n"),
    "remarks between": LOG.replace(ROTATION, "0,0.00794\n\nRotated to 120°\n0,0.00794\n"),
    "headings again": LOG.replace(ROTATION, f"0,0.00794\n{HEAD}\n0,0.00794\n"),
    "title": f"Nominal force,10 kN\nDate,03.11.2026\n{LOG}Operator,Meier\nTemperature,21.3\n",
    "totals": with_column(LOG, "No.", str) + "Total,160,-31.8\n",
    "numbered positions": with_column(LOG, "Position", lambda row: str(1 + (row > 14) + (row > 25))),
    "named series": with_column(LOG, "", lambda row: f"X{row // 7 + 1}"),
    "forces with a point, readings with a comma": joined(
        ([f"{force}.0", reading.replace(".", ",")] for force, reading in grid(BODY)), ";"
    ),
    "single spaces": joined(grid(LOG), " "),
    "aligned": joined(([cell.rjust(14) for cell in row] for row in grid(LOG)), ""),
    "decimal commas and spaces": joined(grid(LOG), " ").replace(".", ","),
}


@pytest.mark.parametrize("name", SAME)
def test_a_log_as_people_save_it(name):
    assert read(SAME[name]).readings == READINGS


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("0,0.00799\n", "", "A2: the readings begin at force 2"),
        ("0,0.00799", ",0.00799", "A2: the force is missing"),
        ("0,0.00799", "0,0.0O799", "B2: “0.0O799” is not a number"),
        ("0,0.00787\n", "", "A36: the readings end at force 2"),
        ("0,0.00787", "o,0.00787", "A37: “o” is not a number"),
        ("0,0.00787", "0,", "B37: the reading is missing"),
        ("6,-1.19253\n", "", "X2 has no row for the force 6. Look at rows 9–14"),
        ("6,-1.19242", "6.1,-1.19242", "A5: the force is 6.1"),
        ("6,-1.19270\n", "", "X4′ has no row for the force 6. Look at rows 16–25"),
        ("6,-1.19253", "6,-1,19253", "C12: the number “19253” stands beside"),
        (ROTATION, "", "A16: force 4 follows force 2"),
        (
            "0,0.00802\n0,0.00802\n",
            "0,0.00802\n1,-0.2\n0,0.00802\n",
            "A9: the force is 1, which is none of the steps",
        ),
        ("mV/V", "N", "B1: the unit is N,"),
        ("mV/V", "Volt", "B1: the unit is V,"),
        ("mV/V", "(div)", "B1: the unit is div,"),
    ],
)
def test_a_refusal_names_cell_and_cause(old, new, expected):
    assert expected in refusal(LOG.replace(old, new))


def test_two_columns_that_could_each_be_the_reading_are_asked_about():
    rows = [["Force kN", "Raw output", "Corrected output"], *([*row, f"{row[1]}1"] for row in grid(BODY))]
    assert "headings in C1 are not understood" in refusal(joined(rows))


def test_the_last_preload_before_the_first_series_counts():
    text = "F,X\n0,0.1\n3,3.1\n0,0.2\n3,\n0,0.3\n0,0.4\n1,1.4\n2,2.4\n3,3.4\n3,3.5\n2,2.5\n1,1.5\n0,0.5\n"
    found = read(text, "C")
    assert found.readings == {
        "forces": ["1", "2", "3"],
        "cycles": [
            {
                "position": "0",
                "zero": "0.4",
                "up": ["1.4", "2.4", "3.4"],
                "down": ["1.5", "2.5", "3.5"],
                "zero_after": "0.5",
            }
        ],
        "last_preload": {"zero": "0.2", "zero_after": "0.3"},
    }
    assert "The preloads in rows 2–4 were skipped." in found.notes


def test_positions_come_from_a_column():
    text = with_column(LOG, "Position °", lambda row: "0" if row < 15 else "90" if row < 26 else "180")
    assert [cycle["position"] for cycle in read(text).readings["cycles"]] == ["0", "0", "90", "180"]


def test_a_position_is_an_angle():
    text = with_column(LOG, "Position", lambda row: "0" if row < 26 else "2400")
    assert "A28: the mounting position is more than 360°" in refusal(text)
