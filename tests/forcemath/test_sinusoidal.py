"""Sinusoidal calibration, against the three-mass model and against GTC."""

import json
from math import hypot, pi

import numpy as np
import pytest
from GTC import get_covariance, type_b, ureal

from forcemath import InvalidDocument, evaluate
from forcemath.sinusoidal import bands
from labsite.demo.shaker import FREQUENCIES, Shaker
from tests.forcemath.documents import changed, codes, refused_fields

SHAKER = Shaker()
RIGID = Shaker(connection_stiffness=1e17)
MASSES = (2.0, 4.0, 8.0)
STATIC = {"sensitivity": -2e-4, "expanded_pct": 0.05}


def exact(shaker=SHAKER, **fields):
    """Amplitudes without errors, under the usual statement of uncertainty."""
    document = shaker.document(0, random_standard_pct=0, common_standard_pct=0, mass_u=0, inverted=True)
    stated = {"random_standard_pct": 0.005, "common_standard_pct": 0.2, "frequency_standard_pct": 0.001}
    return document | stated | {"static": STATIC} | fields


def with_sweep(sweep, shaker=SHAKER):
    document = exact(shaker)
    document["loads"][1]["resonance"] = sweep
    return document


@pytest.mark.slow
@pytest.mark.parametrize(
    "errors",
    [
        {"common_standard_pct": 0, "random_standard_pct": 0.05, "mass_u": 0},
        {"common_standard_pct": 0.04, "mass_u": 1e-3, "k_corr_standard_pct": 0.03},
    ],
    ids=["random errors", "shared errors"],
)
def test_intervals_cover_the_truth_95_times_in_100(errors):
    truth = np.concatenate([SHAKER.sensitivity(mass, FREQUENCIES) for mass in MASSES])
    covered, head_covered = [], []
    for seed in range(500):
        result = evaluate(SHAKER.document(seed, **errors))
        fitted, expanded = np.array([(step["fitted"], step["expanded"]) for step in result["steps"]]).T
        covered.append(abs(fitted - truth) <= expanded)
        head_covered.append(abs(result["head_mass"] - 0.25) <= 2 * result["head_mass_u"])
    # Three standard deviations of a share of 500 are 0.028.
    assert np.mean(covered, axis=0) == pytest.approx(0.9545, abs=0.03)
    assert np.mean(head_covered) == pytest.approx(0.9545, abs=0.03)


def test_the_model_s_parameters_come_back():
    result = json.loads(json.dumps(evaluate(exact()), allow_nan=False))
    assert (result["head_mass"], result["base_mass"]) == pytest.approx((0.25, 0.6), rel=2e-5)
    for mass, load in zip(MASSES, result["loads"], strict=True):
        assert load["p1"] == pytest.approx(2e-4, rel=1e-5)
        # Equation 4 to second order: the reduced mass over k_c, and half the square of b_f over k_f.
        assert load["p2"] / (mass * 0.25 / (mass + 0.25) / 1e10 + 0.5e-12) == pytest.approx(1, rel=1e-3)
        assert load["highest_force_amplitude"] == pytest.approx(50 * (mass + 0.25), rel=1e-5)
        assert load["p1_u"] / load["p1"] >= 0.002
    assert result["findings"] == []


def test_covariance_and_equation_12_agree_with_gtc():
    document = SHAKER.document(3, (2.0, 5.0), random_standard_pct=0.05, mass_u=2e-3, k_corr_standard_pct=0.02)
    common, masses, transfers = ureal(1, 0.002), [], []
    for load in document["loads"]:
        k_corr = ureal(1, 2e-4)
        masses.append(ureal(load["mass"], 2e-3))
        transfers.append([signal / 50 / k_corr * common * ureal(1, 5e-4) for signal in load["signal"]])
    light, heavy = (sum(each[:3]) / 3 for each in transfers)
    head = light * (masses[1] - masses[0]) / (heavy - light) - masses[0]
    measured = [each / (masses[0] + head) for each in transfers[0]]
    squares = [(2 * pi * frequency / 1e4) ** 2 for frequency in FREQUENCIES]
    p1, slope = type_b.line_fit_wls(squares, measured, [each.x for each in measured]).a_b
    p2 = -slope / p1 / 1e8

    result = evaluate(document)
    load, line = result["loads"][0], result["head_mass_line"]
    top = p1 * (1 - p2 * (2 * pi * 2000) ** 2)
    pairs = [
        *((result["head_mass"], head.x), (result["head_mass_u"], head.u)),
        *((load["p1"], p1.x), (load["p1_u"], p1.u), (load["p2"], p2.x), (load["p2_u"], p2.u)),
        (load["covariance"], get_covariance(p1, p2)),
        (result["steps"][15]["expanded"], 2 * top.u),
        *zip(bands.sensitivity_at(load, 2000), (top.x, 2 * top.u), strict=True),
        (bands.ratio_at(load, 2000).expanded, 2 * (top / p1).u),
        (bands.transfer_at(line, 0).expanded, 2 * (light / (masses[0] + head) * head).u),
    ]
    assert [got / expected for got, expected in pairs] == pytest.approx([1] * len(pairs), rel=1e-5)


def test_the_covariance_term_is_subtracted():
    load = {"p1": 1.0, "p1_u": 0.03, "p2": 0.0, "p2_u": 0.01, "covariance": 0.0003}
    assert bands.sensitivity_at(load, 1 / (2 * pi)).expanded == pytest.approx(2 * (0.03 - 0.01))


def test_corrections_undo_what_they_describe():
    document = exact(amplifier_response={"frequencies": [0, 2000], "gain": [1, 0.9]}, inverted_loads=None)
    for load in document["loads"]:
        load["signal"] = [x * (1 - f / 20_000) for x, f in zip(load["signal"], FREQUENCIES, strict=True)]
        load["k_corr"] = [1 - f * 1e-5 for f in FREQUENCIES]
        load["acceleration"] = [[49 / k, 51 / k] for k in load["k_corr"]]
    step = evaluate(document)["steps"][15]
    assert step["sensitivity"] == pytest.approx(SHAKER.sensitivity(2, 2000), rel=1e-5)
    assert step["force_amplitude"] == pytest.approx(112.5, rel=1e-5)
    assert step["components_pct"]["random"] > 2 / 16**0.5


def test_a_negative_head_mass_is_taken_as_zero():
    result = evaluate(exact(Shaker(head_mass=-0.002)))
    assert result["head_mass"] == 0
    assert result["head_mass_u"] == pytest.approx(0.002, rel=0.01)
    assert result["steps"][0]["standard_pct"] == pytest.approx(hypot(0.2, 0.1), rel=0.01)
    assert [each["code"] for each in result["findings"]] == ["negative_head_mass"]


def test_understated_scatter_is_widened():
    document = SHAKER.document(1, random_standard_pct=0.05, common_standard_pct=0)
    result = evaluate(document | {"random_standard_pct": 0.001})
    assert "excess_scatter" in [each["code"] for each in result["findings"]]
    squares = (2 * pi * np.array(FREQUENCIES)) ** 2
    for given, load in zip(document["loads"], result["loads"], strict=True):
        # NumPy takes the uncertainty from the residuals alone.
        (_slope, intercept), covariance = np.polyfit(squares, given["signal"], 1, cov=True)
        assert load["p2_u"] * intercept / covariance[0, 0] ** 0.5 == pytest.approx(1, rel=0.01)


def test_e_n_and_the_cmc():
    result = evaluate(exact(cmc_pct=0.5, static={"sensitivity": 2.02e-4, "expanded_pct": 0.1}))
    assert result["loads"][0]["e_n"] == pytest.approx(-0.02 / hypot(0.01, 0.00202), rel=2e-3)
    assert {step["expanded_pct"] for step in result["steps"]} == {0.5}
    assert {each["code"] for each in result["findings"]} == {"static_disagrees", "cmc_floor"}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"static": None}, "no_static_calibration"),
        ({"loads.1.mass": 4.01}, "mass_line_scatter"),
        ({"low_frequency_limit": 800}, "low_frequency_limit"),
    ],
)
def test_findings(changes, code):
    assert code in codes(changed(exact(), changes))


def test_the_sensitivity_is_compared_with_the_data_sheet_and_the_last_calibration():
    last = {"label": "C-1", "steps": [{"at": 50, "expanded_pct": 0.4}], "sensitivity": 2.03e-4}
    assert codes(exact(last_calibration=last, data_sheet_sensitivity=1.97e-4)) == set()
    result = evaluate(exact(last_calibration=last | {"sensitivity": 2.5e-4}, data_sheet_sensitivity=1.6e-4))
    assert [(each["code"], each["values"]["change"]) for each in result["findings"]] == [
        ("sensitivity_far_from_last", -20),
        ("sensitivity_far_from_data_sheet", 25),
    ]


def test_w_is_compared_with_the_largest_that_any_load_had_at_its_frequency():
    def after(*expanded_pct):
        steps = [{"at": at, "expanded_pct": each} for each in expanded_pct for at in (50, 2000)]
        return codes(exact(last_calibration={"label": "C-1", "steps": steps}))

    # W is 0.4 % now.
    assert after(0.05, 0.1) == set()
    assert after(0.05, 0.07) == {"uncertainty_jump"}
    assert codes(exact(common_standard_pct=3)) == {"implausible_uncertainty"}


def test_a_residual_is_judged_without_what_all_loads_share():
    point = evaluate(exact(low_frequency_limit=50))["head_mass_line"]["points"][0]  # One frequency.
    assert point["residual_u"] / point["transfer"] == pytest.approx(0.005 / 100)


def test_a_sweep_needs_the_frequencys_uncertainty():
    swept = with_sweep(SHAKER.sweep(4, 0))
    assert "no_frequency_uncertainty" not in codes(swept)
    assert "no_frequency_uncertainty" in codes(swept | {"frequency_standard_pct": 0})


@pytest.mark.parametrize(("points", "shift"), [(21, 0), (22, 1), (61, 0), (1000, 333)])
def test_resonance_does_not_depend_on_the_sweep_s_spacing(points, shift):
    sweep = {name: values[shift:][::-1] for name, values in RIGID.sweep(4, 0, points, noise_pct=0).items()}
    load = evaluate(with_sweep(sweep, RIGID))["loads"][1]
    assert (load["stiffness"], load["damping"]) == pytest.approx((2e8, 200), rel=1e-5)
    assert bands.resonance_at(load["resonance"], 1000).value == pytest.approx(RIGID.ratio(4, 1000), rel=1e-5)


def test_resonance_uncertainties_are_the_scatter_of_many_sweeps():
    errors = []
    for seed in range(120):
        document = RIGID.document(seed, (2.0, 4.0), (50, 75, 100), mass_u=1e-5, random_standard_pct=0.001)
        document["loads"][1]["resonance"] = RIGID.sweep(4, seed + 1000, noise_pct=1)
        load = evaluate(document | {"rulings": 1})["loads"][1]
        value, expanded = bands.resonance_at(load["resonance"], 1092)
        stiffness = (load["stiffness"] - 2e8) / load["stiffness_u"]
        damping = (load["damping"] - 200) / load["damping_u"]
        errors.append((stiffness, damping, 2 * (value - RIGID.ratio(4, 1092)) / expanded))
    assert np.sqrt(np.mean(np.square(errors), axis=0)) == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("rulings", [1, 2])
def test_a_soft_connection_is_noted_with_its_effect(rulings):
    result = evaluate(with_sweep(SHAKER.sweep(4, 0)) | {"rulings": rulings})
    (note,), load = result["findings"], result["loads"][1]
    assert note["code"] == "soft_connection"
    assert note["values"]["share"] == pytest.approx(100 * (1 - load["stiffness"] / 2e8), rel=0.1)
    assert note["values"]["share"] == pytest.approx(50 * (1 - load["damping"] / 200), rel=0.1)


def test_a_low_quality_factor_and_a_wrong_height_are_findings():
    damped = Shaker(damping=2000)
    assert "low_quality_factor" in codes(with_sweep(damped.sweep(4, 0), damped))
    sweep = SHAKER.sweep(4, 0)
    assert "resonance_shape" in codes(with_sweep(sweep | {"ratio": [9.81 * x for x in sweep["ratio"]]}))


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (slice(25), "misses the resonance peak"),
        (slice(35, None), "misses the resonance peak"),
        (slice(33), "misses a flank"),
        (slice(28, None), "misses a flank"),
        (slice(0, None, 12), "does not resolve the peak"),
    ],
)
def test_poor_sweeps(part, words):
    with pytest.raises(InvalidDocument, match=rf"^loads\.1\.resonance: The sweep {words}"):
        evaluate(with_sweep({name: values[part] for name, values in SHAKER.sweep(4, 0).items()}))


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"loads.0.mass": 8.0, "loads.1.mass": 8.0}, ["loads"]),
        ({"loads.0.mass": 8.0, "loads.2.mass": 2.0}, ["loads"]),
        ({"head_mass": 0.25}, ["head_mass"]),
        ({"loads.0.frequencies": [50] * 16}, ["loads.0.frequencies"]),
        ({"inverted_loads.1.frequencies": [200, 300, 400]}, ["inverted_loads.1.frequencies"]),
        (
            {"amplifier_response": {"frequencies": [50, 1900], "gain": [1, 1]}},
            [f"loads.{index}.frequencies.15" for index in range(3)],
        ),
        ({"amplifier_response": {"frequencies": [0, 2000], "gain": [100, 99]}}, ["amplifier_response.gain"]),
        (
            {"loads.0.acceleration.2": [50, -1], "loads.1.signal": [1], "loads.2.acceleration.3": []}
            | {"static": STATIC | {"sensitivity": 0}},
            ["loads.0.acceleration.2.1", "loads.1.signal", "loads.2.acceleration.3", "static.sensitivity"],
        ),
    ],
)
def test_refusals(changes, fields):
    assert sorted(refused_fields(changed(exact(), changes))) == fields
