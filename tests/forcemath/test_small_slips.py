"""Slips that only the scatter of their own run can show."""

import json
import re
from pathlib import Path

import pytest

import forcemath
from forcemath.dkd33.preview import preview
from forcemath.iso7500.preview import preview as machine_preview
from forcemath.schema import LARGEST
from tests.forcemath import testing_machines, transducers, type_samples
from tests.forcemath.documents import CASES, case, changed, get, ideal, refused_fields
from tests.forcemath.transducers import GOOD, POOR, SEQUENCES, marked, typed_up_to

pytestmark = pytest.mark.filterwarnings("error")

SLIP_CASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "slip_cases").glob("*.json"))
}
ANNEX_A = case("published-readings")
MACHINE = changed(SLIP_CASES["slip-testing-machine"]["input"], {"series.1.readings.2": 1.20119})
TABLE_11 = CASES["type-sample-published"]["input"]


def warnings(document):
    """Return the warnings of an evaluation that belong to a single value, by field."""
    found = (each for each in forcemath.evaluate(document)["findings"] if each["severity"] == "warning")
    cell = r"(cycles|series|specimens)\.\d+\.([a-z_.]+\.\d+|zero)"
    return {each["field"]: each for each in found if re.fullmatch(cell, each["field"])}


@pytest.mark.parametrize("name", SLIP_CASES)
def test_the_cases_have_their_marks(name):
    assert sorted(warnings(SLIP_CASES[name]["input"])) == SLIP_CASES[name]["marks"]


@pytest.mark.parametrize(
    "name", [name for name, each in CASES.items() if "expect" in each and "forces" in each["input"]]
)
def test_no_validation_case_has_a_marked_value(name):
    assert warnings(CASES[name]["input"]) == {}


@pytest.mark.parametrize(("field", "typed"), [("cycles.2.up.5", 1.21015), ("cycles.3.zero", 0.006)])
def test_the_message_gives_the_reading_expected_to_the_displays_digits(field, typed):
    found = warnings(changed(ANNEX_A, {field: typed}))
    assert list(found) == [field]
    expected = found[field]["values"]["expected"]
    assert expected == round(expected, 5) == pytest.approx(get(ANNEX_A, field), abs=6e-5)


def test_the_value_expected_is_a_reading_with_its_zero_and_sign():
    (finding,) = warnings(case("a-mean-negative", {"cycles.1.up.2": -1.21427})).values()
    assert finding["values"]["expected"] == pytest.approx(-1.20427, abs=3e-4)


@pytest.mark.parametrize("field", [*(f"cycles.1.up.{step}" for step in range(10)), "cycles.2.down.8"])
def test_one_per_cent_of_a_reading_is_marked_as_it_is_typed(field):
    document = changed(ANNEX_A, {field: round(1.01 * get(ANNEX_A, field), 5)})
    assert [each["field"] for each in preview(typed_up_to(document, field))["suspects"]] == [field]


def test_a_slip_in_the_first_series_is_marked_once_that_series_shows_it():
    document = changed(ANNEX_A, {"cycles.0.up.1": 0.40428})
    assert marked(typed_up_to(document, "cycles.0.up.1")) == set()
    assert marked(typed_up_to(document, "cycles.0.up.5")) == {"cycles.0.up.1"}


def test_a_mistyped_top_reading_is_marked_though_a_workbook_copied_it_into_the_decreasing_series():
    document = SLIP_CASES["slip-sequence-c"]["input"]
    up = [round(force / document["forces"][-1] * 2, 5) for force in document["forces"]]
    down = [round(each + 2e-4 * each * (2 - each), 5) for each in up]
    up[-1] = down[-1] = 2.02
    cycle = {"position": 0, "zero": 0, "up": up, "down": down, "zero_after": 0}
    changes = {"cycles": [cycle], "last_preload": {"zero": 0, "zero_after": 0}}
    assert list(warnings(document | changes)) == [f"cycles.0.up.{len(up) - 1}"]


@pytest.mark.parametrize("field", ["cycles.1.up.4", "cycles.2.down.4", "cycles.2.down.8"])
@pytest.mark.parametrize("slip", [0.25, -0.25])
def test_a_slip_that_breaks_the_order_is_refused_at_its_own_cell(field, slip):
    assert refused_fields(changed(ANNEX_A, {field: get(ANNEX_A, field) + slip})) == [field]


def test_two_slips_of_one_size_are_both_marked():
    changes = {"cycles.0.up.9": 2.00799, "cycles.3.down.0": 0.19417}
    assert marked(changed(ANNEX_A, changes)) == set(changes)


def test_a_mistyped_zero_of_the_preload_is_marked():
    assert marked(case("b-standard", {"last_preload.zero_after": 0.01495})) == {"last_preload.zero_after"}


@pytest.mark.parametrize(("factor", "code"), [(-1, "wrong_sign"), (10, "slipped_decimal"), (2.2, "outlier")])
def test_a_whole_series_with_the_wrong_sign_or_unit_is_marked(factor, code):
    readings = [round(factor * reading, 5) for reading in get(ANNEX_A, "cycles.1.up")]
    found = preview(changed(ANNEX_A, {"cycles.1.up": readings}))["suspects"]
    assert [(each["field"], each["code"]) for each in found] == [
        (f"cycles.1.up.{at}", code) for at in range(10)
    ]


def test_an_error_of_the_machine_in_every_series_is_no_slip():
    fields = [f"cycles.{cycle}.up.4" for cycle in range(4)] + ["cycles.2.down.4", "cycles.3.down.4"]
    assert (
        marked(changed(ANNEX_A, {field: round(get(ANNEX_A, field) + 0.006, 5) for field in fields})) == set()
    )


def test_a_slip_among_200_steps():
    document = ideal(list(range(1, 201)), lambda force: force / 100)
    assert marked(changed(document, {"cycles.1.up.150": 1.516})) == {"cycles.1.up.150"}


@pytest.mark.parametrize("absurd", [LARGEST, -LARGEST, 5e-324])
def test_an_absurd_reading_is_the_only_mark(absurd):
    assert marked(changed(ANNEX_A, {"cycles.2.up.3": absurd})) == {"cycles.2.up.3"}


@pytest.mark.slow
@pytest.mark.parametrize("sequence", SEQUENCES)
def test_the_rates_in_100_runs(sequence):
    assert transducers.detection(100, sequence, GOOD, 0.003)["right"] >= 98
    assert transducers.detection(100, sequence, POOR, 0.01)["right"] >= (80 if sequence == "C" else 95)
    assert transducers.false_alarms(100, sequence, POOR) <= 1


@pytest.mark.parametrize("grade", [GOOD, POOR])
def test_coarse_displays_in_100_runs(grade):
    assert transducers.false_alarms(100, "D", grade, coarse=True) <= 1


@pytest.mark.slow
def test_the_rates_in_100_verifications_of_testing_machines():
    assert testing_machines.detection(100, POOR, 0.01)["right"] >= 95
    assert testing_machines.false_alarms(100, POOR, coarse=True) <= 1


def test_the_standards_reading_is_expected_in_its_own_unit():
    (finding,) = warnings(changed(MACHINE, {"series.1.readings.2": 1.22119})).values()
    assert finding["values"]["expected"] == pytest.approx(1.2012, abs=5e-4)


def test_an_indication_is_expected_with_the_sign_that_the_machine_shows():
    shown = [
        [20.13, 40.27, 60.37, 80.42, 100.5],
        [20.13, 40.23, 60.83, 80.41, 100.52],
        [20.14, 40.26, 60.38, 80.45, 100.43],
    ]
    series = [{"indicated": [-value for value in each], "indicated_zero_after": 0} for each in shown]
    found = warnings(changed(MACHINE, {"mode": "constant_reference", "series": series}))
    assert list(found) == ["series.1.indicated.2"]
    assert found["series.1.indicated.2"]["values"]["expected"] == pytest.approx(-60.38, abs=0.04)


def test_a_held_indication_that_was_mistyped_is_blamed():
    document = changed(MACHINE, {"series.2.indicated": [20, 40.01, 60, 80.9, 100]})
    assert list(warnings(document)) == ["series.2.indicated.3"]


def test_a_testing_machines_slip_is_marked_as_it_is_typed():
    readings = [MACHINE["series"][0]["readings"], [0.40072, 0.8012, 1.21319, None, None], [None] * 5]
    series = [{"zero": [0.001], "readings": each, "indicated": [None] * 5} for each in readings]
    document = {**MACHINE, "mode": "constant_indicated", "standards": [MACHINE["standard"]], "series": series}
    assert [(each["field"], each["code"]) for each in machine_preview(document)[1]] == [
        ("series.1.readings.2", "outlier")
    ]


def test_a_mistyped_value_of_a_specimen_is_a_warning_with_the_value_expected():
    found = warnings(changed(TABLE_11, {"specimens.4.values_pct.2": 1.3}))
    assert list(found) == ["specimens.4.values_pct.2"]
    assert found["specimens.4.values_pct.2"]["values"]["expected"] == pytest.approx(0.13, abs=0.03)


def test_a_specimen_far_from_its_sample_is_one_warning():
    values = [10 * value for value in get(TABLE_11, "specimens.2.values_pct")]
    (field,) = warnings(changed(TABLE_11, {"specimens.2.values_pct": values}))
    assert field.startswith("specimens.2.")


@pytest.mark.slow
def test_the_rates_in_200_type_samples():
    counts = type_samples.rates(200, "reproducibility", 6)
    assert counts["sound"] <= 4
    assert min(counts["value 10"], counts["specimen 10"]) >= 140
