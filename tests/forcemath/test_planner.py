from math import sqrt

import pytest

import forcemath
from forcemath.planner.expected import expected_from_calibration, expected_from_sample
from forcemath.planner.plan import plan
from forcemath.planner.prediction import predict
from forcemath.planner.timing import Timing, machine_time
from tests.forcemath.documents import CASES, REMOVE, RUNS, blank, case, changed, column

SETUP = {
    "model": "coefficient",
    "degree": 1,
    "force_unit": "kN",
    "reading_unit": "mV/V",
    "resolution": 0.0001,
    "forces": [10, 30, 50],
    "machine_expanded_pct": 0.02,
    "adapter_expanded_pct": 0.01,
    "temperature": {"min": 24, "max": 26, "coefficient_pct_per_k": 0.003},
    "apriori": {
        "reproducibility": {"source": "datasheet_2638", "value_pct": 0.06, "given_as": "span"},
        "repeatability": {"source": "datasheet_limit", "value_pct": 0.03},
        "hysteresis": {"source": "datasheet_typical", "value_pct": 0.09},
    },
}
EXPECTED = {
    "sensitivity": 0.04,
    "zero_error_pct": 0.004,
    "repeatability_pct": 0.012,
    "rotation_pct": 0.01,
    "hysteresis_pct": 0.03,
}


def by_name(result):
    return {each["sequence"]: each for each in result["sequences"]}


@pytest.mark.parametrize(
    ("sequence", "rotation", "repeatability", "hysteresis", "at_top"),
    [
        ("A", 0.01, 0.012, 0.03, 0),
        ("B", 2 * 0.06 / 3, 0.012, 0.03, 0),
        ("C", 2 * 0.06 / 3, 3 * 0.03, 0.03, 0),
        ("D", 2 * 0.06 / 3, 0.012, 5 * 0.09 / 3, 5 * 0.09 / 3),
    ],
)
def test_a_worked_calculation(sequence, rotation, repeatability, hysteresis, at_top):
    common = 0.01**2 + 0.005**2 + 0.004**2 + 0.003**2 / 3 + rotation**2 + repeatability**2 / 3
    expected = [
        2 * sqrt(common + (0.01 / deflection) ** 2 / 6 + nu**2 / 3)
        for deflection, nu in ((0.4, hysteresis), (1.2, hysteresis), (2.0, at_top))
    ]
    prediction = by_name(plan(SETUP, EXPECTED))[sequence]["prediction"]
    assert column(prediction, "expanded_pct") == pytest.approx(expected)
    assert prediction["unknown"] == []


@pytest.mark.parametrize("name", RUNS)
def test_a_calibrations_own_characteristics_give_back_its_w(name):
    document = changed(CASES[name]["input"], {"cmc_pct": 0.012})
    result = forcemath.evaluate(document)
    expected = expected_from_calibration(
        result, document["forces"], document["force_unit"], document["reading_unit"]
    )
    stated = pytest.approx(column(result, "expanded_pct"), rel=1e-12)
    for unread in (changed(document, {"cycles": REMOVE}), blank(document)):
        prediction = predict(unread, expected)
        assert (column(prediction, "expanded_pct"), prediction["unknown"]) == (stated, [])
    assert column(predict(document, {"zero_error_pct": 9, "hysteresis_pct": 9}), "expanded_pct") == stated


def test_readings_so_far_replace_what_is_expected():
    document = case("b-released-limit", {"cycles.1.up.4": None})
    measured = CASES["dkd-b-released-limit"]["expect"]["steps.*.components_pct.repeatability"]["value"]
    got = column(predict(document, EXPECTED), "components_pct.repeatability")
    assert got == pytest.approx([*measured[:4], 0.012 / sqrt(3)])


def test_expectations_in_other_units_and_between_steps():
    result = forcemath.evaluate(case("a-standard"))
    expected = expected_from_calibration(result, [2000, 3000, 20000], "N", "mV/V")
    assert expected["repeatability_pct"] == pytest.approx([0.019989006, 0.019989006, 0.000999010979])
    assert expected["sensitivity"][0] == pytest.approx(0.100058333 / 1000)
    assert "sensitivity" not in expected_from_calibration(result, [2, 4, 20], "kN", "V")
    with pytest.raises(forcemath.InvalidDocument, match="outside"):
        expected_from_calibration(result, [2, 4, 25], "kN", "mV/V")


def test_a_sample_is_expected_to_behave_as_its_worst_specimen():
    sample = forcemath.evaluate(CASES["type-sample-published"]["input"])
    assert expected_from_sample(sample, [10, 30, 50], "kN") == {"rotation_pct": [0.86, 0.39, 0.31]}


@pytest.mark.parametrize(
    ("sequence", "preloads", "readings", "zeros", "mounting"),
    [("A", 4, 28, 4, 1500), ("B", 2, 18, 2, 900), ("C", 2, 9, 1, 900), ("D", 2, 10, 2, 900)],
)
def test_machine_time_for_five_steps(sequence, preloads, readings, zeros, mounting):
    total = mounting + 90 * preloads + 30 * readings + 30 * zeros
    assert machine_time(sequence, 5, Timing())["total_seconds"] == total


def test_the_laboratorys_own_times():
    timing = {"preloads": 3, "dwell_seconds": 45, "pause_seconds": 180}
    assert by_name(plan(SETUP, timing=timing))["B"]["time"] == {
        "mounting_seconds": 900,
        "preload_seconds": 270,
        "series_seconds": 10 * 45 + 2 * 30 + 180,
        "total_seconds": 1860,
    }


# The worked calculation gives at most 0.053 % for A, 0.094 % for B, 0.14 % for C and 0.19 % for D.
@pytest.mark.parametrize(
    ("target", "cheapest"), [(0.05, None), (0.06, "A"), (0.1, "B"), (0.2, "C"), (None, None)]
)
def test_the_cheapest_sequence_that_meets_the_target(target, cheapest):
    assert plan(SETUP, EXPECTED, target)["cheapest"] == cheapest


def test_no_target_below_the_cmc_is_met():
    assert plan(SETUP | {"cmc_pct": 0.3}, EXPECTED, 0.2)["cheapest"] is None


def test_a_sequence_that_cannot_be_used_says_why():
    setup = changed(SETUP, {"apriori.repeatability": REMOVE, "evaluation": "standard"})
    planned = by_name(plan(setup, EXPECTED, 1))
    assert [each["field"] for name in "CD" for each in planned[name]["findings"]] == [
        "apriori.repeatability",
        "evaluation",
    ]
    assert [planned[name]["meets_target"] for name in "ABCD"] == [True, True, None, None]


def test_unknown_components_can_miss_a_target_but_never_meet_it():
    planned = by_name(plan(SETUP, {}, 0.1))
    assert planned["B"]["prediction"]["unknown"] == ["resolution", "zero", "repeatability", "hysteresis"]
    assert [planned[name]["meets_target"] for name in "ABCD"] == [None, None, False, False]


def test_an_a_priori_value_below_the_expected_one():
    (finding,) = by_name(plan(SETUP, EXPECTED | {"rotation_pct": 0.05}))["B"]["findings"]
    assert (finding["code"], finding["field"]) == ("apriori_below_expected", "apriori.reproducibility")
    assert by_name(plan(SETUP, EXPECTED))["B"]["findings"] == []


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ((SETUP | {"resolution": 0},), "resolution"),
        ((SETUP | {"cmc": 1},), "cmc"),
        ((SETUP, {"rotation_pct": [1]}), "expected.rotation_pct"),
        ((SETUP, {}, [1]), "target_pct"),
        ((SETUP, {}, 1, {"dwell_seconds": -1}), "timing.dwell_seconds"),
    ],
)
def test_refusals(arguments, field):
    with pytest.raises(forcemath.InvalidDocument) as refusal:
        plan(*arguments)
    assert [problem.field for problem in refusal.value.problems] == [field]
