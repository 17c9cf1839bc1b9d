"""Slips in simulated sinusoidal runs. The value expected is the one that was there before the slip."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forcemath import evaluate
from forcemath.sinusoidal.slips import suspects
from labsite.demo.shaker import FREQUENCIES, Shaker
from tests.forcemath.documents import changed

SHAKER, SOFT = Shaker(), Shaker(connection_stiffness=1e9, damping=1500)
STATED = {"static": {"sensitivity": 2e-4, "expanded_pct": 1}, "frequency_standard_pct": 0.001}
RUN = SHAKER.document(1, random_standard_pct=0.01, resonance=True, inverted=True) | STATED


def value_at(document, field):
    for part in field.split("."):
        document = document[int(part) if part.isdigit() else part]
    return document


def slipped(document, factors):
    return changed(document, {field: value_at(document, field) * each for field, each in factors.items()})


def marked(document):
    return [each["field"] for each in suspects(document)]


def scanned(points):
    scans = np.random.default_rng(0).normal(50, 0.005, (3, 16, points)).tolist()
    return changed(RUN, {f"loads.{index}.acceleration": each for index, each in enumerate(scans)})


@pytest.mark.parametrize("factor", [1.003, 0.99, 1.1])
@pytest.mark.parametrize(
    "field",
    [
        "loads.0.signal.0",
        "loads.1.signal.2",
        "loads.2.signal.15",
        "loads.1.acceleration.7",
        "inverted_loads.1.signal.0",
    ],
)
def test_a_slip_is_the_only_warning_and_names_the_value_expected(field, factor):
    findings = evaluate(slipped(RUN, {field: factor}))["findings"]
    (warning,) = (each for each in findings if each["severity"] == "warning")
    assert (warning["code"], warning["field"]) == ("outlier", field)
    assert warning["values"]["expected"] == pytest.approx(value_at(RUN, field), rel=6e-4)


def test_several_slips_do_not_hide_each_other():
    factors = {
        "loads.0.signal.3": 1.01,
        "loads.0.signal.9": 1000,
        "loads.1.signal.3": 1.01,
        "loads.2.signal.0": 0.99,
    }
    assert marked(slipped(RUN, factors)) == list(factors)


@pytest.mark.parametrize("points", [2, 3, 8])
def test_a_scan_point_far_from_its_fellows(points):
    assert marked(scanned(points)) == []
    (warning,) = suspects(slipped(scanned(points), {"loads.1.acceleration.4.1": 1.01}))
    assert warning["field"] == "loads.1.acceleration.4"
    assert warning["values"]["expected"] == pytest.approx(50, abs=0.02)
    assert marked(slipped(scanned(points), {"loads.1.signal.4": 1.01})) == ["loads.1.signal.4"]


@pytest.mark.parametrize("scan", [[49, 51], [51, 49.5, 49.5], [51, 50, 49, 50]])
def test_a_load_mass_that_rocks_at_one_frequency_is_no_slip(scan):
    assert marked(changed(scanned(len(scan)), {"loads.1.acceleration.9": scan})) == []


@pytest.mark.parametrize(("point", "factor"), [(30, 1.03), (20, 10), (30, 0.1), (44, 0.97)])
def test_a_point_of_a_sweep(point, factor):
    field = f"loads.2.resonance.ratio.{point}"
    (warning,) = suspects(slipped(RUN, {field: factor}))
    assert warning["field"] == field
    assert warning["values"]["expected"] == pytest.approx(value_at(RUN, field), rel=5e-3)


@pytest.mark.parametrize("frequencies", [FREQUENCIES, (50, 75, 100, 1000, 2000), (50, 1000, 2000)])
def test_sound_runs_with_a_soft_connection_are_not_marked(frequencies):
    runs = (SOFT.document(seed, frequencies=frequencies, random_standard_pct=0.001) for seed in range(100))
    assert sum(bool(marked(each)) for each in runs) <= 1


def test_the_runs_own_scatter_counts_not_the_stated_one():
    noisy = SHAKER.document(2, random_standard_pct=0.3) | {"random_standard_pct": 0.001}
    assert marked(slipped(noisy, {"loads.0.signal.5": 1.005})) == []
    severities = {
        each["severity"] for each in evaluate(noisy)["findings"] if each["code"] == "excess_scatter"
    }
    assert severities == {"warning"}


def test_the_last_digit_of_a_coarse_display_is_no_slip():
    load = {"frequencies": list(FREQUENCIES), "acceleration": [50] * 16, "signal": [0.0225] * 15 + [0.0224]}
    assert marked({"loads": [load]}) == []
    assert marked(changed({"loads": [load]}, {"loads.0.signal.15": 0.0252})) == ["loads.0.signal.15"]


def test_a_point_is_not_guessed_where_any_of_three_could_be_wrong():
    two, three = (SHAKER.document(0, masses, (50, 1000, 2000)) for masses in ((2.0, 8.0), (2.0, 4.0, 8.0)))
    assert marked(slipped(two, {"loads.0.signal.2": 1.5})) == []
    assert marked(slipped(three, {"loads.0.signal.2": 1.5})) == ["loads.0.signal.2"]


def test_a_half_finished_run_is_judged_as_far_as_it_goes():
    gaps = {"loads.0.signal.1": None, "loads.0.acceleration.2": [], "loads.0.frequencies.3": None}
    empty = {
        "loads.1.signal": [],
        "loads.2": {"mass": 8},
        "loads.0.resonance.ratio.4": None,
        "inverted_loads": None,
    }
    assert marked(changed(slipped(RUN, {"loads.0.signal.8": 1.01}), gaps | empty)) == ["loads.0.signal.8"]
    assert suspects({}) == []


CELLS = [
    f"loads.{load}.{name}.{row}"
    for load in (0, 1)
    for name in ("frequencies", "signal", "acceleration")
    for row in (0, 9)
]
CELLS += ["loads.0.resonance.ratio.30", "loads.0.resonance.frequencies.30", "loads.0.mass", "loads.1.k_corr"]
CELLS += [
    "loads.2",
    "inverted_loads.0.signal",
    "random_standard_pct",
    "low_frequency_limit",
    "amplifier_response",
]
ANYTHING = (
    st.none() | st.floats() | st.sampled_from([1e-12, 1e15, "x", True, {}, [], [None, 50], [1e-12, 1e15]])
)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.dictionaries(st.sampled_from(CELLS), ANYTHING, max_size=6))
def test_whatever_is_typed_only_cells_that_exist_are_marked(changes):
    document = changed(RUN, changes)
    for each in json.loads(json.dumps(suspects(document), allow_nan=False)):
        assert each["values"]["reading"] in np.atleast_1d(value_at(document, each["field"])).tolist()
