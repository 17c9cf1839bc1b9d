"""The uncertainty in use. Expected values are published, worked out here, or those of GTC."""

import json
from math import hypot, sqrt
from pathlib import Path

import numpy as np
import pytest
from GTC import ureal
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

import forcemath
from forcemath.calibration_curve import largest_change_pct
from forcemath.in_use import taylor
from forcemath.in_use.certificate import change_pct, stated
from forcemath.in_use.effects import CONDITIONS, EFFECTS
from forcemath.in_use.evaluation import subject
from forcemath.monte_carlo.inputs import Input
from forcemath.monte_carlo.simulation import simulate
from tests.forcemath.documents import CASES, REMOVE, changed, codes, ideal, refused_fields

PAPER = json.loads((Path(__file__).parents[2] / "examples/in-use-temperature.json").read_bytes())
TK = "effects.temperature_sensitivity"
# 2 mV/V at 100 kN, read at half of that.
PLAIN = {
    "procedure": "in-use",
    "force_unit": "kN",
    "reading_unit": "mV/V",
    "calibration": {
        "steps": [
            {"force": force, "deflection": force / 50, "expanded_pct": 0.02, "hysteresis_pct": 0.09}
            for force in (20, 50, 100)
        ]
    },
    "reading": 1.0,
}


def study(document=PLAIN, **fields):
    return forcemath.evaluate(document | fields)


def standards(result):
    return {each["field"]: each["standard"] for each in result["inputs"]}


def calibrated(name, changes=None):
    result = forcemath.evaluate(changed(CASES[name]["input"], changes or {}))
    return result, stated(result)


def test_the_example_of_figure_6():
    result = study(PAPER)
    assert (result["force"], result["standard"]) == (approx(1), approx(0.00252, abs=5e-6))
    assert [each["fields"] for each in result["contributions"][:2]] == [["calibration"], [TK]]
    variances = [each["variance"] for each in result["contributions"]]
    assert variances == sorted(variances, reverse=True)
    assert sum(variances) == approx(result["standard"] ** 2)


def test_first_order_agrees_with_gtc_on_a_curved_calibration_with_every_effect():
    """Tension with a negative signal. Both effects of a condition share its inputs."""
    a, b = -0.02, 3e-7
    steps = [{"force": f, "deflection": a * f + b * f * f, "expanded_pct": 0.04} for f in (20, 60, 100)]
    conditions = {
        name: {
            "calibration": {"value": 5 + at, "standard": 0.2},
            "use": {"value": 9 + 2 * at, "half_width": 1.5},
        }
        for at, name in enumerate(CONDITIONS)
    }
    effects = {
        name: {
            "value_pct": 0.004 * (at - 4),
            "standard_pct": 0.001,
            "per": next(iter(CONDITIONS[each.condition].per)),
            "of": "full_scale" if each.on_zero or name == "torque" else "reading",
        }
        for at, (name, each) in enumerate(EFFECTS.items())
    }
    terms = {"drift": {"limit_pct": 0.05}, "indicator": {"value_pct": -0.03, "standard_pct": 0.01}}
    calibration = {"steps": steps, "polynomial": [0, a, b]}
    fields = {"calibration": calibration, "conditions": conditions, "effects": effects, "terms": terms}
    result = study(reading=-1.28, zero=0.02, resolution=0.001, **fields)

    changes = {
        name: ureal(9 + 2 * at, 1.5 / sqrt(3)) - ureal(5 + at, 0.2) for at, name in enumerate(CONDITIONS)
    }
    signal, gain, top = (
        ureal(-1.28, 0.001 / sqrt(12)) - ureal(0.02, 0.001 / sqrt(12)),
        1,
        a * 100 + b * 100**2,
    )
    for name, each in effects.items():
        share = ureal(each["value_pct"], 0.001) / 100 * changes[EFFECTS[name].condition]
        if each["of"] == "reading":
            gain *= 1 + share
        else:
            signal -= share * (top if name == "torque" else abs(top))
    force = (-a - (a * a + 4 * b * signal / gain) ** 0.5) / (2 * b)
    force /= ureal(1, 0.0002) * ureal(1, 0.0005 / sqrt(3)) * ureal(0.9997, 0.0001)
    assert result["force"] == approx(force.x, rel=1e-10)
    assert result["first_order_standard"] == approx(force.u, rel=1e-9)


def test_the_expansion_has_the_derivatives_of_a_quotient():
    x = taylor.expanded({"a": Input(3, 1), "b": Input(2, 1)})
    f = x["a"] * x["a"] / x["b"]
    assert f.first.tolist() == approx([3, -9 / 4])
    assert f.second == approx(np.array([[1, -3 / 2], [-3 / 2, 9 / 4]]))
    assert f.third == approx(np.array([[0, 3 / 2], [-1 / 2, -27 / 8]]))


def at_equal_temperatures(thermometer, coefficient):
    changes = {"conditions.temperature.use": {"value": 20, "standard": thermometer}, "reading": 2.0}
    return changed(PAPER, changes | {TK: coefficient | {"per": "K", "of": "reading"}})


@pytest.mark.parametrize("coefficient", [{"value_pct": 0.01, "standard_pct": 0.002}, {"limit_pct": 0.01}])
def test_at_equal_temperatures_a_poorer_thermometer_still_raises_the_uncertainty(coefficient):
    good, poor = (study(at_equal_temperatures(each, coefficient)) for each in (0.1, 0.5))
    square = 1e-8 * (1 / 3 if "limit_pct" in coefficient else 1 + 0.2**2)
    assert poor["standard"] ** 2 - good["standard"] ** 2 == approx(square * (0.5**2 - 0.1**2), rel=1e-3)
    assert (poor["first_order_standard"] == good["first_order_standard"]) == ("limit_pct" in coefficient)


def test_second_order_agrees_with_monte_carlo_where_first_order_is_far_off():
    document = changed(
        at_equal_temperatures(5, {"limit_pct": 0.02}), {"calibration.steps.0.expanded_pct": 0.02}
    )
    result = study(document)
    assert result["first_order_standard"] == approx(1e-4)
    assert result["standard"] == approx(hypot(1e-4, 2e-4 / sqrt(3) * hypot(5, 0.1)), rel=1e-4)
    assert simulate(subject(document), 400_000, 1)["standard"] == approx(result["standard"], rel=0.006)
    assert result["contributions"][0]["fields"] == [TK, "conditions.temperature.use"]


@pytest.mark.parametrize(
    ("name", "per", "use", "changes"),
    [
        ("temperature_sensitivity", "10 K", 25, 2.5),
        ("humidity_sensitivity", "10 % RH", 40, 4),
        ("pressure_zero", "kPa", 30, 3),
        ("storage_sensitivity", "year", 730.5, 2),
        ("storage_zero", "30 days", 90, 3),
        ("lateral_force", "10 % Fnom", 5000, 0.5),
        ("lateral_force", "kN", 5000, 5),
        ("bending_moment", "kN m", 200, 0.2),
        ("excitation_sensitivity", "range", 10, 1),
        ("excitation_sensitivity", "range", 0, 0),
    ],
)
def test_a_coefficient_counts_in_its_own_unit(name, per, use, changes):
    result = study(
        conditions={EFFECTS[name].condition: {"calibration": {"value": 0}, "use": {"value": use}}},
        effects={name: {"limit_pct": 0.03, "per": per, "of": "full_scale"}},
    )
    assert result["first_order_standard"] == approx(hypot(0.005, 0.0003 * changes * 100 / sqrt(3)))


def test_an_effect_on_zero_counts_from_the_last_tare():
    temperature = {"calibration": {"value": 20}, "use": {"value": 35}}
    effects = {"temperature_zero": {"value_pct": 0.01, "standard_pct": 0, "per": "K", "of": "full_scale"}}
    since_calibration = PLAIN | {"conditions": {"temperature": temperature}, "effects": effects}
    tared = changed(since_calibration, {"conditions.temperature.tare": {"value": 33}})
    assert (study(since_calibration)["force"], study(tared)["force"]) == approx((49.85, 49.98))
    assert codes(since_calibration) - codes(tared) == {"since_calibration"}


def test_storage_beside_drift_is_pointed_out():
    effects = {"storage_sensitivity": {"limit_pct": 0.02, "per": "year", "of": "reading"}}
    stored = PLAIN | {"conditions": {"storage": {"use": {"value": 365}}}, "effects": effects}
    assert codes(stored | {"terms": {"drift": {"limit_pct": 0.02}}}) == {"drift_and_storage", "no_resolution"}


def test_a_known_effect_that_is_not_corrected_is_added_linearly():
    result = study(changed(PAPER, {f"{TK}.corrected": False}))
    assert (result["force"], result["known_error"]) == approx((1.0015, 0.0015))
    assert result["expanded"] == approx(2 * 0.002518 + 0.0015, abs=1e-6)
    assert result["corrections"] == [{"field": TK, "correction": approx(-0.0015), "applied": False}]


def test_what_is_switched_off_or_not_known_is_left_out_and_said():
    off = PAPER | {"switched_off": ["temperature_sensitivity", "resolution"], "resolution": 0.1}
    assert (study(off)["force"], study(off)["first_order_standard"]) == approx((1.0015, 1.0015 * 0.0025))
    assert {"switched_off", "no_drift"} <= codes(off)
    assert "no_condition" in codes(changed(PAPER, {"conditions.temperature.use": REMOVE}))
    assert "no_coefficient" in codes(changed(PAPER, {"effects": REMOVE}))
    assert codes(PLAIN | {"terms": {"drift": {"limit_pct": 0}}}) == {"no_resolution"}


@pytest.mark.parametrize(
    ("changes", "warned"),
    [
        ({f"{TK}.valid_from": 20, f"{TK}.valid_to": 35}, False),
        ({f"{TK}.valid_to": 30}, True),
        ({f"{TK}.valid_from": 25}, True),
        ({f"{TK}.valid_to": 36, "conditions.temperature.use": {"value": 35, "half_width": 2}}, True),
    ],
)
def test_it_warns_outside_a_coefficients_range(changes, warned):
    assert ("outside_validity" in codes(changed(PAPER, changes))) == warned


def test_outside_the_calibrated_range_it_warns_and_keeps_the_uncertainty_in_force():
    below = study(reading=0.1)
    assert (below["force"], below["first_order_standard"]) == approx((5, 20 * 0.0001))
    assert ["outside_range" in codes(PLAIN | {"reading": each}) for each in (0.1, 0.4, 2, 2.1)] == [
        1,
        0,
        0,
        1,
    ]
    assert "one_step" in codes(PAPER | {"reading": 1.0})


def test_approximations_of_a_parabola():
    steps = [{"force": f, "deflection": f + 1e-5 * f * f, "expanded_pct": 0.02} for f in (20, 60, 100)]
    calibration = {"steps": steps, "polynomial": [0, 1, 1e-5], "sensitivity": 1}
    exact, chords, line = (
        study(calibration=calibration, reading=40.016, equation=each)
        for each in ("certificate", "steps", "line")
    )
    assert exact["force"] == approx(40, rel=1e-12)
    assert "terms.approximation" not in standards(exact)
    assert chords["force"] == approx(20 + 40 * 20.012 / 40.032)
    assert standards(chords)["terms.approximation"] == approx(
        100 * 1e-5 * 20 * 20 / 40.016 / sqrt(3), rel=1e-3
    )
    assert (line["force"], line["known_error"]) == approx((40.016, 0.016))
    assert line["expanded"] == approx(40 * 0.0002 + 0.016)


def test_forces_that_rise_and_fall_take_no_correction_for_reversibility():
    known = {"terms": {"reversibility": {"value_pct": 0.1, "standard_pct": 0.001}}}
    assert refused_fields(PAPER | known | {"loading": "both"}) == ["terms.reversibility.limit_pct"]
    assert "no_resolution" in codes(PAPER)


@pytest.mark.parametrize(
    "name", ["dkd-a-standard", "dkd-d-indication", "dkd-a-mean-negative", "iso376-published"]
)
def test_at_a_step_and_with_nothing_else_the_certificate_comes_back(name):
    result, start = calibrated(name)
    for step in result["steps"]:
        found = study(start, reading=step["fitted" if start["calibration"]["polynomial"] else "mean"])
        assert found["force"] == approx(step["force"])
        assert 2 * found["first_order_standard"] == approx(step["expanded"])


def test_the_polynomial_is_used_only_where_w_covers_the_fit():
    assert calibrated("dkd-a-standard", {"degree": 1})[1]["calibration"]["polynomial"] is None
    assert calibrated("dkd-a-standard", {"degree": 2})[1]["calibration"]["polynomial"]


def test_a_specification_limit_is_a_rectangle_about_the_single_figure():
    result, start = calibrated("dkd-a-standard")
    force, top = result["steps"][1]["force"], result["highest_force"]
    for equation, base in (("limit_of_reading", force), ("limit_of_full_scale", top)):
        found = study(start, reading=result["sensitivity"] * force, equation=equation)
        assert found["force"] == approx(force)
        assert found["first_order_standard"] == approx(result[f"{equation}_pct"] / 100 * base / sqrt(3))
        assert [each["distribution"] for each in found["inputs"]] == ["rectangular"]
    result, start = calibrated("dkd-d-indication")
    force = result["steps"][1]["force"]
    reading = -force * forcemath.units.factor(result["force_unit"], result["reading_unit"])
    assert study(start, reading=reading, equation="limit_of_reading")["force"] == approx(force)


def test_hysteresis_is_counted_once():
    """An increasing-only certificate, used both ways, comes to the W of the standard evaluation."""
    whole, start = calibrated("dkd-a-standard")
    _third, restricted = calibrated("dkd-a-standard", {"evaluation": "increasing_only"})
    step = whole["steps"][0]
    use = {
        "reading": step["fitted"] if start["calibration"]["polynomial"] else step["mean"],
        "loading": "both",
    }
    for each in (start, restricted):
        assert 2 * study(each | use)["first_order_standard"] == approx(step["expanded"])
    assert "hysteresis_included" in codes(start | use)
    for loading, severity in (("increasing", "note"), ("decreasing", "warning")):
        findings = study(restricted | use, loading=loading)["findings"]
        assert [each["severity"] for each in findings if each["code"] == "restricted"] == [severity]


def test_iso_376_adds_reversibility_and_knows_its_cases():
    result, start = calibrated("iso376-d-residual")
    step = result["steps"][2]
    found = study(start, reading=step["fitted"], loading="decreasing")
    assert standards(found)["terms.reversibility"] == approx(step["hysteresis_pct"] / sqrt(3))
    assert codes(start | {"reading": step["fitted"], "loading": "decreasing"}) == {
        "no_drift",
        "no_resolution",
    }

    result, start = calibrated("iso376-a-specific")
    first, second = (step["mean"] for step in result["steps"][:2])
    assert codes(start | {"reading": first}) == {"no_drift", "no_resolution", "restricted"}
    assert "between_steps" in codes(start | {"reading": (first + second) / 2})


def test_a_testing_machines_indication_is_corrected_by_its_error():
    result, start = calibrated("iso7500-published")
    step = result["steps"][3]
    found = study(start, reading=step["force"])
    assert start["reading_unit"] == result["force_unit"]
    assert found["force"] == approx(np.mean(step["reference_forces"]), rel=1e-4)
    assert found["force"] != approx(step["force"], rel=1e-4)
    negative = study(start, reading=-step["force"])
    assert negative["force"] == approx(np.mean(step["reference_forces"]), rel=1e-4)


def test_binary_noise_is_no_drift():
    assert largest_change_pct([[0.1 + 0.2], [0.3]]) == 0


def test_drift_is_the_largest_change_also_across_steps_and_units():
    def year(forces, gain, unit="kN", scale=1):
        cubic = ideal(
            forces, lambda f: gain * (f / scale / 50 + 1e-6 * (f / scale) ** 2), force_unit=unit, degree=2
        )
        return forcemath.evaluate(cubic)

    first = year([20, 40, 60, 80, 100], 1)
    assert change_pct(first, year([20, 40, 60, 80, 100], 0.9996)) == approx(0.04)
    assert change_pct(first, year([1e4, 3e4, 5e4, 7e4, 9e4], 1.0002, "N", 1000)) == approx(0.02)
    assert change_pct(first, year([200, 400, 600, 800, 1000], 1)) is None
    assert change_pct(first, first | {"reading_unit": "digits"}) is None


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"reading": -2.0}, "reading"),
        ({"zero": 2.003}, "reading"),
        ({f"{TK}.per": REMOVE}, f"{TK}.per"),
        ({f"{TK}.per": "mm"}, f"{TK}.per"),
        ({f"{TK}.of": REMOVE}, f"{TK}.of"),
        ({f"{TK}.limit_pct": 0.01}, f"{TK}.limit_pct"),
        ({f"{TK}.standard_pct": REMOVE}, f"{TK}.standard_pct"),
        ({f"{TK}.value_pct": 10}, TK),
        ({f"{TK}.valid_from": 30, f"{TK}.valid_to": 10}, f"{TK}.valid_to"),
        (
            {"effects.temperature_zero": {"limit_pct": 1, "per": "K", "of": "reading"}},
            "effects.temperature_zero.of",
        ),
        ({"effects.gravity": {}}, "effects.gravity"),
        ({"conditions.temperature.calibration": REMOVE}, "conditions.temperature.calibration.value"),
        ({"conditions.temperature.use.half_width": 1}, "conditions.temperature.use"),
        ({"conditions.humidity": {"use": {"value": 120}}}, "conditions.humidity.use.value"),
        ({"terms": {"drift": {}}}, "terms.drift.limit_pct"),
        ({"terms": {"drift": {"limit_pct": 50}}}, "terms.drift"),
        ({"loading": "decreasing"}, "terms.reversibility.limit_pct"),
        ({"equation": "limit_of_reading"}, "equation"),
        ({"switched_off": ["calibration"]}, "switched_off.0"),
        ({"calibration.sensitivity": 0.5}, "calibration.sensitivity"),
        ({"calibration.steps.0.deflection": 0}, "calibration.steps.0.deflection"),
        ({"calibration": PLAIN["calibration"] | {"polynomial": [0, 50]}}, "calibration.polynomial"),
        ({"calibration": PLAIN["calibration"], "calibration.steps.1.force": 20}, "calibration.steps.1.force"),
    ],
)
def test_bad_input_is_refused_at_its_field(changes, field):
    assert refused_fields(changed(PAPER, changes)) == [field]


FULL = changed(
    CASES["in-use-data-sheet"]["input"], {"calibration": PLAIN["calibration"] | {"polynomial": [0, 0.02]}}
)
NUMBERS = [
    *("reading", "zero", "resolution", "nominal_force", "terms.drift.limit_pct", "calibration.sensitivity"),
    *(f"calibration.steps.{at}.{name}" for at in (0, 2) for name in ("force", "deflection", "expanded_pct")),
    *(f"conditions.temperature.use.{name}" for name in ("value", "standard")),
    *(f"{TK}.limit_pct", "effects.temperature_zero.limit_pct", "calibration.polynomial.0"),
]


@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    st.dictionaries(
        st.sampled_from(NUMBERS), st.sampled_from([0, 1e-300, 1e-12, 0.3, -1, 7, 1e15]), max_size=3
    ),
    st.sampled_from(["certificate", "steps", "line"]),
)
def test_any_numbers_give_a_finite_result_or_a_refusal(changes, equation):
    try:
        result = study(changed(FULL, changes), equation=equation)
    except forcemath.InvalidDocument:
        return
    assert json.loads(json.dumps(result, allow_nan=False))["expanded"] > 0
