"""Stiffness and damping with a connection that is not rigid. The true values are the simulation's own."""

import numpy as np
import pytest

from forcemath import evaluate
from labsite.demo.shaker import FREQUENCIES, Shaker
from tests.forcemath.documents import codes

FIGURES = ("stiffness", "damping", "corrected_stiffness", "corrected_damping")


def simulated(shaker, seed=0, **errors):
    return shaker.document(seed, (2.0, 8.0), resonance=True, **errors)


def errors_over_u(shaker, runs, **errors):
    truth = (shaker.stiffness, shaker.damping) * 2
    return np.array(
        [
            [(load[name] - true) / load[f"{name}_u"] for name, true in zip(FIGURES, truth, strict=True)]
            for seed in range(runs)
            for load in evaluate(simulated(shaker, seed, **errors))["loads"]
        ]
    )


@pytest.mark.slow
def test_all_four_intervals_hold_the_truth_about_95_times_in_100():
    errors = errors_over_u(Shaker(damping=600), 150, random_standard_pct=0.02, mass_u=2e-3)
    # Three standard deviations of a share of 300 are 0.036.
    assert np.mean(abs(errors) <= 2, axis=0) == pytest.approx(0.9545, abs=0.036)


@pytest.mark.slow
def test_the_corrected_uncertainties_are_the_scatter_where_damping_hardly_shows_in_p2():
    errors = errors_over_u(Shaker(damping=200), 100, random_standard_pct=0.02, mass_u=2e-3)
    assert np.sqrt(np.mean(errors[:, 2:] ** 2, axis=0)) == pytest.approx(1, abs=0.15)


def test_the_corrected_values_are_those_of_the_ruling():
    result = evaluate(simulated(Shaker(damping=600)))
    for load in result["loads"]:
        moving = load["mass"] + result["head_mass"]
        connection = load["mass"] * result["head_mass"] / moving / load["p2"]
        stiffness = 1 / (1 / load["stiffness"] - (load["mass"] / moving) ** 2 / connection)
        damping = load["damping"] * (stiffness / load["stiffness"]) ** 2
        assert (load["corrected_stiffness"], load["corrected_damping"]) == pytest.approx((stiffness, damping))


@pytest.mark.parametrize("connection", [1e9, 1e17], ids=["soft", "rigid"])
def test_the_intervals_hold_at_both_extremes(connection):
    errors = errors_over_u(Shaker(connection_stiffness=connection), 40)
    # Three standard deviations of a share of 80 are 0.07.
    assert np.mean(abs(errors) <= 2, axis=0).min() > 0.9545 - 0.07


def test_the_second_edition_changes_only_the_two_uncertainties():
    first, second = (evaluate(simulated(Shaker()) | {"rulings": edition}) for edition in (1, 2))
    assert first["steps"] == second["steps"]
    for old, new in zip(first["loads"], second["loads"], strict=True):
        added = {f"{name}{end}" for name in FIGURES[2:] for end in ("", "_u")}
        assert {name for name in old if old[name] != new[name]} == added | {"stiffness_u", "damping_u"}
        assert {old[name] for name in added} == {None}
        assert 2 * new["stiffness_u"] == pytest.approx(2e8 - new["stiffness"], rel=0.1)


def test_a_sensitivity_that_rises_corrects_nothing_and_widens_the_uncertainty():
    document = simulated(Shaker(connection_stiffness=1e17))
    for load in document["loads"]:
        # As much as a connection of 1e10 N/m makes it fall, which costs 1.6 to 1.9 % of the stiffness.
        load["signal"] = (load["signal"] * (1 + 2.3e-11 * (2 * np.pi * np.array(FREQUENCIES)) ** 2)).tolist()
    for load in evaluate(document)["loads"]:
        assert load["p2"] < 0
        assert (load["corrected_stiffness"], load["corrected_damping"]) == (
            load["stiffness"],
            load["damping"],
        )
        assert load["stiffness_u"] / 2e8 == pytest.approx(0.0175, abs=0.002)


@pytest.mark.parametrize(
    ("shaker", "noise_pct"),
    [
        (Shaker(head_mass=-0.002), 0.005),
        (Shaker(head_mass=0.001), 0.1),
        (Shaker(connection_stiffness=1.9e8), 0.005),
    ],
    ids=["no head mass", "an insignificant head mass", "too soft"],
)
def test_a_connection_that_cannot_be_corrected_for(shaker, noise_pct):
    result = evaluate(simulated(shaker, random_standard_pct=noise_pct))
    load = result["loads"][1]
    assert "unknown_connection" in codes(result)
    assert (load["corrected_stiffness"], load["corrected_damping_u"]) == (None, None)
    assert (2 * load["stiffness_u"], 2 * load["damping_u"]) == (load["stiffness"], 3 * load["damping"])


def test_without_a_sweep_there_is_nothing_to_correct():
    result = evaluate(Shaker().document(0))
    assert {load[f"{name}{end}"] for load in result["loads"] for name in FIGURES for end in ("", "_u")} == {
        None
    }
    assert "unknown_connection" not in codes(result)
