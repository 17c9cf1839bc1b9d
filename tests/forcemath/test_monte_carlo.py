"""Monte Carlo against distributions whose intervals are known in closed form."""

from math import hypot, pi, sin, sqrt

import pytest
from pytest import approx  # noqa: PT013

import forcemath
from forcemath.monte_carlo.budgets import step_subject
from forcemath.monte_carlo.inputs import Input
from forcemath.monte_carlo.simulation import Subject, simulate
from tests.forcemath.documents import CASES, ideal

TRIALS = 400_000


def summed(*inputs):
    standard, estimate = hypot(*(each.standard for each in inputs)), sum(each.value for each in inputs)
    named = {str(index): each for index, each in enumerate(inputs)}
    stated = estimate - standard, estimate + standard
    return Subject(named, lambda drawn: sum(drawn.values()), estimate, standard, stated)


@pytest.mark.parametrize(
    ("distribution", "factor", "covered", "verdict"),
    [
        ("normal", 1.96, 95.45, "holds"),
        ("rectangular", 0.95 * sqrt(3), 100, "conservative"),
        ("triangular", sqrt(6) * (1 - sqrt(0.05)), 100 - 100 * (1 - 2 / sqrt(6)) ** 2, None),
        ("u_shaped", sqrt(2) * sin(0.95 * pi / 2), 100, "conservative"),
    ],
)
def test_each_distribution_gives_its_interval(distribution, factor, covered, verdict):
    result = simulate(summed(Input(10, 1, distribution)), TRIALS, 1)
    assert (result["mean"], result["standard"]) == approx((10, 1), abs=0.005)
    assert (result["low"], result["high"]) == approx((10 - factor, 10 + factor), abs=0.012)
    assert result["coverage_factor"] == approx(factor, abs=0.01)
    assert result["covered_pct"] == approx(covered, abs=0.1)
    assert verdict in (None, result["verdict"])
    assert sum(result["histogram"]["counts"]) == approx(TRIALS, rel=2e-4)


def test_the_stated_interval_is_judged_apart_from_k_2():
    assert simulate(summed(Input(0, 1)), TRIALS, 1)["stated_covered_pct"] == approx(68.27, abs=0.25)


def test_a_product_of_two_normal_inputs_needs_more_than_k_2():
    """Its density is K0(|y|)/π, which has 95 % within ±2.182."""
    product = Subject({"a": Input(0, 1), "b": Input(0, 1)}, lambda x: x["a"] * x["b"], 0, 1, (-2, 2))
    result = simulate(product, TRIALS, 1)
    assert (result["coverage_factor"], result["verdict"]) == (approx(2.182, abs=0.02), "too_narrow")


def test_a_seed_repeats_its_result_and_progress_is_reported():
    shares, subject = [], summed(Input(0, 1), Input.bounded(0, 2))
    assert simulate(subject, 120_000, 7, shares.append) == simulate(subject, 120_000, 7)
    assert simulate(subject, 120_000, 8) != simulate(subject, 120_000, 7)
    assert shares == approx([done / 12 for done in range(1, 13)])


def test_where_hysteresis_dominates_the_interval_is_that_of_a_rectangle():
    known = {"source": "datasheet_2638", "reference": "Simulated"}
    apriori = {
        "hysteresis": known | {"value_pct": 1.5},
        "reproducibility": known | {"value_pct": 0.001, "given_as": "legacy_span"},
    }
    document = ideal([20, 40, 60], apriori=apriori)
    subject = step_subject(document, forcemath.evaluate(document), 1)
    result = simulate(subject, TRIALS, 1)
    # The half-width is a third of 2 · 1.5 %.
    assert (result["high"], result["verdict"]) == (approx(0.95, abs=0.01), "conservative")
    assert subject.inputs["reproducibility"].distribution == "u_shaped"


@pytest.mark.parametrize(
    ("name", "bounded"),
    [
        ("dkd-a-indication", {"resolution", "repeatability", "temperature", "hysteresis"}),
        ("dkd-b-standard", {"resolution", "repeatability", "temperature", "hysteresis"}),
        ("iso376-published", {"resolution", "repeatability", "creep", "temperature"}),
        ("iso7500-published", {"resolution", "zero_resolution", "temperature", "drift"}),
    ],
)
def test_the_trials_of_a_step_have_its_budgets_standard_uncertainty(name, bounded):
    document = CASES[name]["input"]
    result = forcemath.evaluate(document)
    subject = step_subject(document, result, 1)
    assert subject.standard == approx(result["steps"][1]["standard_pct"])
    assert simulate(subject, 100_000, 1)["standard"] == approx(subject.standard, rel=0.01)
    assert {name for name, each in subject.inputs.items() if each.distribution != "normal"} == bounded


def test_a_sinusoidal_step_is_normal_whatever_the_order_of_its_components():
    def checked(**components):
        result = {"procedure": "sinusoidal", "steps": [{"components_pct": components, "expanded_pct": 1.0}]}
        return simulate(step_subject({}, result, 0), TRIALS, 1)

    result = checked(fit=0.3, common=0.4)
    assert (result["high"], result["verdict"]) == (approx(0.98, abs=0.006), "holds")
    assert result == checked(common=0.4, fit=0.3)
