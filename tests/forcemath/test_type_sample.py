"""Appendix C. The sample is Table 11's unless a test makes up its own."""

from math import sqrt
from statistics import fmean, stdev

import numpy as np
import pytest

import forcemath
from forcemath.dkd33.earlier import apriori_from_calibration, specimen_resolution, specimen_values
from forcemath.type_sample.use import apriori_from_sample, exceeded_forces
from tests.forcemath.documents import CASES, case, changed, codes, column, refused_fields

TABLE_11 = CASES["type-sample-published"]["input"]
# Student's two-sided 95 % t for 2, 3 and 5 degrees of freedom.
T2, T3, T5 = 4.3026527, 3.1824463, 2.5705818


def sample(*rows, characteristic="reproducibility", forces=(10, 30, 50), **each):
    return {
        "procedure": "type-sample",
        "characteristic": characteristic,
        "force_unit": "kN",
        "forces": list(forces),
        "specimens": [{"serial": str(index), "values_pct": row, **each} for index, row in enumerate(rows)],
    }


def found(document, code):
    return [each["field"] for each in forcemath.evaluate(document)["findings"] if each["code"] == code]


def refusal(function, *arguments):
    with pytest.raises(forcemath.InvalidDocument) as caught:
        function(*arguments)
    return [problem.field for problem in caught.value.problems]


def test_table_14_and_figure_17():
    result = forcemath.evaluate(TABLE_11)
    assert column(result, "maximum_pct")[2:] == [0.53, 0.39, 0.60, 0.31]
    assert (result["maximum_pct"], result["maximum"]) == pytest.approx((0.86, 0.24))
    assert column(result, "reading_limit_pct") == pytest.approx([2.211] * 6, abs=5e-4)
    assert result["specimens"][5]["serial"] == "02054"
    curve = result["full_scale_curve"]
    assert (curve["forces"][0], curve["forces"][-1]) == (5, 50)
    assert np.multiply(curve["forces"], curve["limits_pct"]) / 100 == pytest.approx(0.617, abs=5e-4)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"specimens.3.serial": " 10356"}, "specimens.3.serial"),
        ({"specimens.3.serial": " "}, "specimens.3.serial"),
        ({"specimens.1.values_pct": [0.1] * 5}, "specimens.1.values_pct"),
        ({"specimens.1.values_pct.0": -0.1}, "specimens.1.values_pct.0"),
        ({"specimens.1.values_pct.5": None}, "specimens.1.values_pct.5"),
        ({"specimens.1.values_pct.4": None, "characteristic": "hysteresis"}, "specimens.1.values_pct.4"),
        ({"forces.2": 10}, "forces.2"),
    ],
)
def test_refusals(changes, field):
    assert refused_fields(changed(TABLE_11, changes)) == [field]


def test_leave_one_out_on_table_11():
    # Without 10359, t = 2.776 and the others reach 0.20 % at 40 kN: 0.555 % is below its 0.60 %.
    # Its 0.24 kN stays below 2.776 × 0.115 kN.
    specimens = forcemath.evaluate(TABLE_11)["specimens"]
    missed = [(s["serial"], kind) for s in specimens for kind, ok in s["covered_by_others"].items() if not ok]
    assert missed == [("10359", "step_by_step")]


@pytest.mark.parametrize(("last", "covered"), [([0.43, 0.1, 0.1], True), ([0.44, 0.1, 0.1], False)])
def test_leave_one_out_takes_the_t_of_the_others(last, covered):
    result = forcemath.evaluate(sample([0.1] * 3, [0.1] * 3, [0.1] * 3, last))
    expected = {"of_reading": covered, "of_full_scale": True, "step_by_step": covered}
    assert result["specimens"][3]["covered_by_others"] == expected


def test_two_others_give_no_limit():
    result = forcemath.evaluate(CASES["type-sample-three"]["input"])
    assert {value for each in result["specimens"] for value in each["covered_by_others"].values()} == {None}


@pytest.mark.parametrize(("value", "fields"), [(0.327, []), (0.329, ["specimens.5.values_pct.1"])])
def test_an_outlier_by_cochran(value, fields):
    # With two degrees of freedom the chance is n(1 − C)^(n − 1). For 6 specimens and 0.05/3 steps,
    # C = 1 − (0.05/18)^(1/5) = 0.6919, which is √(5C/(1 − C)) = 3.351 times five equal others.
    rows = [[0.0979] * 3] * 5
    assert found(sample(*rows, [0.0979, value, 0.0979]), "outlying_specimen") == fields


def test_the_outlier_of_table_11():
    assert found(TABLE_11, "outlying_specimen") == ["specimens.3.values_pct.4"]


@pytest.mark.parametrize(("characteristic", "readings"), [("reproducibility", 3), ("repeatability", 2)])
def test_one_in_twenty_simulated_samples_of_like_specimens_has_an_outlier(characteristic, readings):
    values = np.random.default_rng(1).normal(size=(1000, 6, 3, readings)).std(axis=-1, ddof=1)
    samples = (sample(*rows, characteristic=characteristic) for rows in values.tolist())
    # 50, give or take three standard deviations of a binomial count.
    assert 29 <= sum(bool(found(each, "outlying_specimen")) for each in samples) <= 71


def test_one_digit_among_zeros_is_no_outlier():
    assert found(sample([0] * 3, [0] * 3, [0.01, 0, 0]), "outlying_specimen") == []
    assert "zero_limit" in codes(sample([0] * 3, [0] * 3, [0.01, 0, 0]))


@pytest.mark.parametrize(
    ("batches", "expected"),
    [(["7a", "7A", "7a"], {"single_batch"}), (["7", "7", ""], {"batches_unknown"}), (["7", "8", ""], set())],
)
def test_batches(batches, expected):
    changes = {f"specimens.{index}.batch": batch for index, batch in enumerate(batches)}
    assert codes(changed(sample(*[[0.1] * 3] * 3), changes)) == expected


@pytest.mark.parametrize(
    ("characteristic", "resolution", "count"),
    [
        ("repeatability", 0.0033, 0),
        ("repeatability", 0.0034, 3),
        ("reproducibility", 0.0099, 0),
        ("reproducibility", 0.0100, 3),
    ],
)
def test_too_coarse_a_resolution(characteristic, resolution, count):
    # t leaves a margin of 3.30 × 0.01 % of 10 kN = 0.0033 kN. One digit gives a third as much w_rot.
    document = sample(*[[0.01] * 3] * 3, characteristic=characteristic, resolution=resolution)
    assert len(found(document, "coarse_resolution")) == count


def test_hysteresis_that_was_not_measured_at_the_top_step():
    rows = [0.3, 0.2, None], [0.2, 0.1, None], [0.1, 0.1, None]
    result = forcemath.evaluate(sample(*rows, characteristic="hysteresis"))
    assert column(result, "maximum_pct") == [0.3, 0.2, None]
    assert result["absolute"] == pytest.approx(0.002 * 30 * T2)
    assert column(result, "step_limit_pct") == pytest.approx([0.3 * T2, 0.2 * T2, 0.2 * T2])
    assert exceeded_forces(result, "step_by_step", [0.1, 0.9, None]) == [30]


@pytest.mark.parametrize(
    ("kind", "forces"), [("of_reading", [5]), ("of_full_scale", [50]), ("step_by_step", [5, 30, 50])]
)
def test_a_new_specimen_against_table_11(kind, forces):
    result = forcemath.evaluate(TABLE_11)
    assert exceeded_forces(result, kind, [2.3, 2.2, 1.3, 1.1, 1.5, 1.3]) == forces
    assert refusal(exceeded_forces, result, kind, [0.1]) == ["values_pct"]


@pytest.mark.parametrize("model", ["coefficient", "indication"])
def test_a_specimen_gives_equation_17_in_either_model(model):
    document = case("a-indication", {"model": model, "degree": 1, "evaluation": "mean"})
    result = forcemath.evaluate(document)
    x1, x2, x3, x5 = (cycle["up"][0] - cycle["zero"] for cycle in document["cycles"])
    x4, x6 = (cycle["down"][0] - cycle["zero"] for cycle in document["cycles"][2:])
    expected = {
        "reproducibility": stdev([x1, x3, x5]) / sqrt(3) / fmean([x1, x3, x5]),
        "repeatability": abs(x2 - x1) / fmean([x1, x2]),
        "hysteresis": (abs(x4 - x3) / x3 + abs(x6 - x5) / x5) / 2,
    }
    for characteristic, fraction in expected.items():
        assert specimen_values(result, characteristic)[0] == pytest.approx(100 * fraction)
    assert specimen_values(result, "hysteresis")[-1] is None


def test_a_specimens_resolution_as_a_force():
    result = forcemath.evaluate(case("a-standard"))
    assert specimen_resolution(result, 0.00001, "N") == pytest.approx(0.01 / 0.100097576)


def test_a_reduced_calibration_gives_no_knowledge():
    result = forcemath.evaluate(case("b-standard"))
    assert refusal(specimen_values, result, "repeatability") == ["sequence"]
    assert refusal(apriori_from_calibration, result, "repeatability", [10, 30, 50], "kN") == ["sequence"]


def simulated_sequence_a(spread):
    """X2 is `spread` above X1; X3 and X5 lie twice that either side; the way down is `spread` above."""
    ups = [[force / 25 * (1 + gain * spread) for force in (10, 30, 50)] for gain in (0, 1, 2, -2)]
    cycles = [
        {"position": position, "zero": 0, "up": up, "zero_after": 0}
        for position, up in zip((0, 0, 120, 240), ups, strict=True)
    ]
    for cycle in cycles[2:]:
        cycle["down"] = [*(reading * (1 + spread) for reading in cycle["up"][:2]), None]
    return forcemath.evaluate(case("a-standard", {"forces": [10, 30, 50], "cycles": cycles, "degree": 1}))


@pytest.mark.parametrize("kind", ["of_reading", "of_full_scale", "step_by_step"])
@pytest.mark.parametrize(
    ("characteristic", "component"),
    [
        ("reproducibility", 0.08 / sqrt(3)),
        ("repeatability", 0.04 / 1.0002 / sqrt(3)),
        ("hysteresis", 0.04 / 3 / sqrt(3)),
    ],
)
def test_t_is_applied_once_from_readings_to_a_reduced_run(characteristic, component, kind):
    results = map(simulated_sequence_a, (0.0001, 0.0004, 0.0002, 0.0003))
    rows = [specimen_values(result, characteristic) for result in results]
    limit = forcemath.evaluate(sample(*rows, characteristic=characteristic))
    if characteristic == "hysteresis":
        run, top = case("d-indication", {"forces": [10, 30, 50]}), 30
    else:
        run, top = case("c-datasheet"), 50
    run["apriori"][characteristic] = apriori_from_sample(limit, kind, run["forces"], "kN")
    result = forcemath.evaluate(run)
    scales = [top / force if kind == "of_full_scale" else 1 for force in (10, 30, 50)]
    expected = [T3 * component * scale for scale in scales]
    assert column(result, f"components_pct.{characteristic}") == pytest.approx(expected)
    assert result["apriori"][characteristic] == {"source": "type_sample", "factor": 1}


@pytest.mark.parametrize(
    ("kind", "before_t"),
    [("of_reading", [0.86] * 3), ("of_full_scale", [2.4, 0.8, 0.48]), ("step_by_step", [0.86, 0.39, 0.31])],
)
def test_table_11_in_a_run_in_pounds(kind, before_t):
    forces = [2248.09, 6744.27, 11240.45]
    value = apriori_from_sample(forcemath.evaluate(TABLE_11), kind, forces, "lbf")
    changes = {"force_unit": "lbf", "forces": forces, "apriori.reproducibility": value}
    run = case(
        "c-datasheet", changes | {"apriori.repeatability": {"source": "datasheet_limit", "value_pct": 1}}
    )
    run.pop("conformity", None)
    got = column(forcemath.evaluate(run), "components_pct.reproducibility")
    assert got == pytest.approx([T5 * each for each in before_t], rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "forces", "fields"),
    [
        ("of_reading", [2, 30, 50], ["forces.0"]),
        ("of_full_scale", [10, 30, 60], ["forces.2"]),
        ("of_reading", [10, 20, 30], ["forces"]),
        ("step_by_step", [10, 25, 50], ["forces.1"]),
    ],
)
def test_where_a_limit_does_not_apply(kind, forces, fields):
    assert refusal(apriori_from_sample, forcemath.evaluate(TABLE_11), kind, forces, "kN") == fields


def test_a_hysteresis_of_zero_at_the_top_step_counts_as_not_measured():
    specimens = [{"serial": serial, "values_pct": [0.3, 0.1, 0]} for serial in "abc"]
    document = {
        "procedure": "type-sample",
        "characteristic": "hysteresis",
        "force_unit": "kN",
        "forces": [1, 2, 3],
    }
    top = forcemath.evaluate(document | {"specimens": specimens})["steps"][-1]
    assert top["step_limit_pct"] == pytest.approx(0.1 * 4.302653)
