import pytest
from django.utils import translation
from python_calamine import CalamineWorkbook

from calibrations.files import blank_workbook
from tests.calibrations.files.tables import read, refusal, workbook

DIRECTIONS = {"A": ["u", "u", "ud", "ud"], "B": ["ud", "ud"], "C": ["ud"], "D": ["u", "u"]}


def filled_in(content, tmp_path):
    """Every open cell gets its column and row: 2.09 is the third column's tenth row."""
    (tmp_path / "blank.xlsx").write_bytes(content)
    with CalamineWorkbook.from_path(tmp_path / "blank.xlsx") as book:
        rows = book.get_sheet_by_index(0).to_python(skip_empty_area=False)
    for index, row in enumerate(rows[8:], start=8):
        row[:] = [f"{column}.{index:02}" if value == "" else value for column, value in enumerate(row)]
    return workbook(Run=rows)


@pytest.mark.parametrize("sequence", "ABCD")
@pytest.mark.parametrize(("language", "unit"), [("en", "mV/V"), ("de", "Skt")])
def test_a_filled_in_workbook_is_read_back(sequence, language, unit, tmp_path):
    with translation.override(language):
        content = filled_in(blank_workbook(sequence, ["0.5", "1", "2"], "kN", unit), tmp_path)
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


def test_an_unfilled_workbook_is_refused():
    assert "No table of readings" in refusal(blank_workbook("A", [], "kN", "mV/V"))
