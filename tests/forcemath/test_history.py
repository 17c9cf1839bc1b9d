"""Sections 1 and 7.3, and footnote 10, on simulated runs with round figures."""

from math import sqrt

import pytest

import forcemath
from forcemath.dkd33.earlier import apriori_from_calibration
from forcemath.history_entry import history_entry
from tests.forcemath.documents import CASES, case, changed, codes, column, ideal, refused_fields

NONE = {"source": "previous_calibration", "value_pct": 0}


def run(*history, **fields):
    """2 mV/V at 100 N, and W = 0.03 % from the machine alone."""
    apriori = {"reproducibility": NONE | {"given_as": "span"}, "hysteresis": NONE}
    fields = {"machine_expanded_pct": 0.03, "temperature": {"min": 21, "max": 21}} | fields
    return ideal([20, 60, 100], force_unit="N", apriori=apriori, history=list(history), **fields)


def earlier(gain=1.0, forces=(20, 60, 100), step=None, **fields):
    steps = [
        {"force": force, "increasing": gain * force / 50, "expanded_pct": 0.04, **(step or {})}
        for force in forces
    ]
    entry = {"label": "K-1", "sequence": "B", "force_unit": "N", "reading_unit": "mV/V", "steps": steps}
    return entry | fields


def change(document):
    return forcemath.evaluate(document)["history"][-1]


@pytest.mark.parametrize(("zero", "jump"), [(0.03, False), (0.0301, True), (0.0099, True)])
def test_a_zero_signal_may_move_by_half_a_per_cent(zero, jump):
    document = run(earlier(zero_signal=0.02), zero_signal=zero)
    assert ("zero_signal_jump" in codes(document)) == jump
    assert change(document)["zero_change_pct"] == pytest.approx(100 * (zero - 0.02) / 2)


def test_two_digits_are_no_jump_of_zero():
    assert "zero_signal_jump" not in codes(run(earlier(zero_signal=0), zero_signal=0.02, resolution=0.01))


def test_swapped_leads_are_no_jump():
    comparison = change(run(earlier(gain=-1, zero_signal=-0.02), zero_signal=0.02))
    assert (comparison["zero_change_pct"], comparison["sensitivity_change_pct"]) == (0, 0)


@pytest.mark.parametrize(("ratio", "jump"), [(1.00049, False), (1.00051, True), (0.99949, True)])
def test_the_sensitivity_may_move_by_the_two_uncertainties_in_quadrature(ratio, jump):
    document = run(earlier(gain=1 / ratio))
    assert ("sensitivity_jump" in codes(document)) == jump
    assert change(document)["sensitivity_threshold_pct"] == pytest.approx(0.05)
    assert change(document)["sensitivity_change_pct"] == pytest.approx(100 * (ratio - 1))


def test_only_the_latest_comparable_calibration_counts():
    old, other_unit = earlier(gain=1.1, zero_signal=1), earlier(reading_unit="V", zero_signal=5)
    jumps = {"zero_signal_jump", "sensitivity_jump"}
    assert not jumps & codes(run(old, earlier(zero_signal=0), other_unit, zero_signal=0))
    assert jumps <= codes(run(old, other_unit, zero_signal=0))


def test_units_of_force_are_converted_and_the_highest_shared_step_is_compared():
    entry = earlier(gain=1, forces=(0.02, 0.06, 0.08), force_unit="kN", reading_unit="kN")
    comparison = change(run(entry, reading_unit="N"))
    assert (comparison["force"], comparison["sensitivity_change_pct"]) == pytest.approx((60, 0))


@pytest.mark.parametrize(
    ("entry", "warnings"),
    [
        (earlier(gain=2, reading_unit="V"), set()),
        (earlier(gain=1.01, forces=(25, 50, 75)), set()),
        (earlier(gain=2, forces=(25, 50, 75)), {"sensitivity_far_from_last"}),
    ],
)
def test_unlike_calibrations_are_compared_only_roughly(entry, warnings):
    assert change(run(entry))["sensitivity_change_pct"] is None
    assert codes(run(entry)) - codes(run()) == {"history_not_comparable"} | warnings


@pytest.mark.parametrize(
    ("entry", "smaller"),
    [
        (earlier(sequence="A"), True),
        (earlier(sequence="ISO 376"), True),
        (earlier(sequence="B"), False),
        (earlier(sequence="A", step={"expanded_pct": 0.0304}), False),
        # With a third of ν: W = 2√(0.02² − (8/9)ν²/3), which is 0.0293 for ν = 0.025 and 0.0336 for 0.02.
        (earlier(sequence="A", step={"hysteresis_pct": 0.025}), False),
        (earlier(sequence="A", step={"hysteresis_pct": 0.02}), True),
        (earlier(sequence="A", evaluation="increasing_only", step={"hysteresis_pct": 0.025}), True),
        # Without the fit: W = 2√(0.02² − 0.016²) = 0.024.
        (earlier(sequence="A", step={"fit_pct": 0.016}), False),
    ],
)
def test_a_reduced_sequence_against_the_last_full_one(entry, smaller):
    assert ("smaller_than_full_calibration" in codes(run(entry, earlier()))) == smaller


def test_a_calibration_agrees_with_its_own_entry_and_no_figure_changes():
    document = case("a-standard", {"zero_signal": 0.01})
    alone = forcemath.evaluate(document)
    result = forcemath.evaluate(document | {"history": [history_entry(alone, "K-1", "2025-03-01", 0.01)]})
    (comparison,) = result.pop("history")
    assert (comparison["zero_change_pct"], comparison["sensitivity_change_pct"]) == (0, 0)
    assert result == alone == forcemath.evaluate(case("a-standard"))


def test_a_deflection_of_zero_is_refused():
    document = changed(run(earlier()), {"history.0.steps.1.increasing": 0})
    assert refused_fields(document) == ["history.0.steps.1.increasing"]


@pytest.mark.parametrize(("other", "warned"), [(0.03, False), (0.05, False), ([0.03, 0.01, 0.03], True)])
def test_footnote_10(other, warned):
    document = changed(run(), {"apriori.hysteresis.machine_expanded_pct": other})
    assert ("better_machine" in codes(document)) == warned


def test_only_a_previous_calibration_has_a_machine_and_one_w_for_each_step():
    field = "apriori.hysteresis.machine_expanded_pct"
    assert refused_fields(changed(run(), {field: [0.01]})) == [field]
    assert refused_fields(changed(run(), {field: 0.01, "apriori.hysteresis.source": "datasheet_limit"})) == [
        field
    ]


def test_a_record_changes_nothing():
    assert forcemath.evaluate(
        changed(run(), {"apriori.hysteresis.record": "limit:12"})
    ) == forcemath.evaluate(run())


def test_a_previous_calibration_as_an_a_priori_value():
    # cg-4 Annex A has steps at 2, 4, … 20 kN. 5 kN takes the larger neighbour, and the top that of 18 kN.
    nu = CASES["dkd-a-standard"]["expect"]["steps.*.hysteresis_pct"]["value"]
    forces = [2000, 5000, 20000]
    value = apriori_from_calibration(forcemath.evaluate(case("a-standard")), "hysteresis", forces, "N")
    assert value["machine_expanded_pct"] == [0.002] * 3
    document = changed(
        ideal(forces), {"apriori.hysteresis": value, "apriori.reproducibility.full_scale": None}
    )
    document.pop("conformity", None)
    expected = [2 * nu[step] / 3 / sqrt(3) for step in (0, 2, 8)]
    assert column(forcemath.evaluate(document), "components_pct.hysteresis") == pytest.approx(expected)
    assert "better_machine" in codes(document)
