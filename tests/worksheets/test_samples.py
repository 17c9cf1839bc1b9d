import json

import pytest

import forcemath
from tests.worksheets.tables import READINGS, SAMPLES, read, refusal, sample


def evaluate(readings):
    numbers = json.loads(
        json.dumps(readings), object_hook=lambda each: {k: floats(v) for k, v in each.items()}
    )
    return forcemath.evaluate(json.loads((SAMPLES / "document.json").read_text()) | numbers)


def floats(value):
    if isinstance(value, list):
        return [floats(each) for each in value]
    return float(value) if isinstance(value, str) else value


def look_up(value, path):
    if not path:
        return value
    key, *rest = path
    if key == "*":
        return [look_up(each, rest) for each in value]
    return look_up(value[int(key)] if isinstance(value, list) else value[key], rest)


def close_to(value):
    if isinstance(value, list):
        return [close_to(each) for each in value]
    return None if value is None else pytest.approx(value, rel=1e-6, abs=1e-10)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("good-*")), ids=lambda path: path.name)
def test_every_good_sample_gives_the_same_readings_and_result(path):
    readings = read(path.read_bytes()).readings
    assert readings == READINGS
    result = evaluate(readings)
    for field, rule in json.loads((SAMPLES / "expected.json").read_text())["expect"].items():
        assert look_up(result, field.split(".")) == close_to(rule["value"]), field


def test_an_empty_cell_is_named():
    assert refusal(sample("bad-empty-cell.csv")) == "Cell C5: the reading is missing. Enter it."


def test_a_missing_series_is_refused():
    assert "has 6 series (X1, X2, X3, X4′, X5, X6′), but the table 5" in refusal(
        sample("bad-five-series.csv")
    )


def test_the_engines_refusal_leads_to_the_cell():
    found = read(sample("bad-missing-as-zero.csv"))
    with pytest.raises(forcemath.InvalidDocument) as caught:
        evaluate(found.readings)
    assert [found.cells[problem.field] for problem in caught.value.problems] == ["C5"]


def test_cells_name_the_sheet():
    cells = read(sample("good-workbook.xlsx")).cells
    assert (cells["forces.0"], cells["cycles.3.zero_after"]) == ("Readings!A5", "Readings!G10")
