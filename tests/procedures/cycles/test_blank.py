import pytest
from django.utils import translation

from calibrations.readings import cells
from forcemath.dkd33.sequences import LAYOUTS
from procedures.cycles.files.blank import blank_workbook
from procedures.cycles.files.wanted import Wanted
from procedures.cycles.readings import blank
from tests.outputs import sheets
from tests.worksheets.tables import read, refusal, workbook

DIRECTIONS = {"A": ["u", "u", "ud", "ud"], "B": ["ud", "ud"], "C": ["ud"], "D": ["u", "u"]}


def rows_of(content):
    return next(iter(sheets(content).values()))


def filled_in(content):
    """Every open cell gets its column and row: 2.09 is the third column's tenth row."""
    rows = rows_of(content)
    for index, row in enumerate(rows[8:], start=8):
        row[:] = [f"{column}.{index:02}" if value == "" else value for column, value in enumerate(row)]
    return workbook(Run=rows)


@pytest.mark.parametrize("sequence", "ABCD")
@pytest.mark.parametrize(
    ("language", "unit"), [("en", "mV/V"), ("en", "kN"), ("en", "µm/m"), ("en", "0.01 mm"), ("de", "Skt")]
)
def test_a_filled_in_workbook_is_read_back(sequence, language, unit):
    with translation.override(language):
        content = filled_in(blank_workbook(Wanted(sequence, "kN", unit, ["0.5", "1", "2"])))
    readings = read(content, sequence, "N", unit).readings

    assert readings["forces"] == ["500", "1000", "2000"]
    assert readings.get("last_preload") == (
        None if sequence == "A" else {"zero": "1.08", "zero_after": "1.12"}
    )
    column = 1 if sequence == "A" else 2
    for cycle, directions in zip(readings["cycles"], DIRECTIONS[sequence], strict=True):
        assert [cycle["zero"], *cycle["up"]] == [f"{column}.{row}" for row in ("08", "09", "10", "11")]
        column += len(directions) - 1
        assert cycle.get("down") == ([f"{column}.09", f"{column}.10", None] if "d" in directions else None)
        assert cycle["zero_after"] == f"{column}.12"
        column += 1


@pytest.mark.parametrize("sequence", "ABCD")
def test_spare_rows_may_stay_empty(sequence):
    rows = rows_of(blank_workbook(Wanted(sequence, "kN", "mV/V")))
    for index, force in ((8, 0), (9, 1), (10, 2), (11, 3), (19, 0)):
        rows[index] = [force, *(force + 0.25 if value == "" else value for value in rows[index][1:])]
    readings = read(workbook(Run=rows), sequence).readings

    assert readings["forces"] == ["1", "2", "3"]
    for cycle, directions in zip(readings["cycles"], DIRECTIONS[sequence], strict=True):
        assert [cycle["zero"], *cycle["up"], cycle["zero_after"]] == ["0.25", "1.25", "2.25", "3.25", "0.25"]
        assert cycle.get("down") == (["1.25", "2.25", "3.25"] if "d" in directions else None)


def test_an_unfilled_workbook_is_refused():
    assert "No table of numbers" in refusal(blank_workbook(Wanted("A", "kN", "mV/V")))


@pytest.mark.parametrize("sequence", LAYOUTS)
@pytest.mark.parametrize(("language", "unit"), [("en", "mV/V"), ("de", "kN")])
@pytest.mark.parametrize(
    "run",
    [
        {"typed_forces": True},
        {"typed_forces": True, "second_machine_from": 20},
        {"reference_unit": "kN"},
        {"reference_unit": "µm/m", "second_machine_from": 30},
        {"reference_unit": "mV/V", "second_machine_from": 30, "reference_in_second_machine": True},
    ],
    ids=str,
)
def test_every_entry_beside_the_readings_is_read_back(sequence, language, unit, run):
    forces = ["10", "20", "30", "40"]
    with translation.override(language):
        rows = rows_of(blank_workbook(Wanted(sequence, "kN", unit, forces, **run)))
    entered = []
    for index, row in enumerate(rows[8:]):
        for column in (at for at, value in enumerate(row) if value == ""):
            entered.append(f"{row[0]:.0f}.{column:02}{index}1")
            row[column] = entered[-1]
    found = cells(read(workbook(Run=rows), sequence, "kN", unit, run | {"forces": forces}).readings)

    read_back = [value for field, value in found.items() if value and not field.endswith("position")]
    assert sorted(read_back) == sorted(entered)
    method = run | {"reference_transducer": "reference_unit" in run}
    assert found.keys() == cells(blank(sequence, forces, method)).keys()
    beside = "reference" if "reference_unit" in run else "forces"
    step, column = 3 if run.get("reference_in_second_machine") else 0, 2 if LAYOUTS[sequence].reduced else 1
    assert found[f"cycles.0.up_{beside}.{step}"].startswith(f"{forces[step]}.{column:02}")


def test_forces_that_were_left_out_can_be_typed_later():
    run = {"typed_forces": True, "forces": ["1", "2", "3"]}
    rows = rows_of(blank_workbook(Wanted("D", "kN", "mV/V", **run)))
    for row in rows[8:]:
        row[3] = row[5] = row[0] + 0.25
    found = read(workbook(Run=rows), "D", run=run)
    assert found.readings["cycles"][1] == {
        "position": "0",
        "zero": "0.25",
        "zero_after": "0.25",
        "up": ["1.25", "2.25", "3.25"],
    }
    assert "The file has no forces that acted. Their cells will be empty." in found.notes
