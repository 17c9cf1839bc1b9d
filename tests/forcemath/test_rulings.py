"""Edition 2 of the rulings, on simulated runs whose figures can be worked out by hand."""

from math import hypot, sqrt

import pytest

import forcemath
from forcemath.dkd33.floor import floor_fields
from tests.forcemath.documents import ACCEPTED, CASES, case, changed, codes, column, refused_fields

FORCES = [20, 40, 60, 80, 100]
NOTHING = {"source": "previous_calibration", "value_pct": 0, "given_as": "span"}


def sequence_a(gains=(1, 1, 1, 1, 1), loop=(0, 0, 0, 0), top_down=None, **fields):
    """It repeats perfectly. `gains` bend the line, and `loop` is ν at the lower steps, as a fraction."""
    up = [force * gain for force, gain in zip(FORCES, gains, strict=True)]
    down = [*(reading * (1 + nu) for reading, nu in zip(up, loop, strict=False)), top_down]
    cycles = [{"position": position, "zero": 0, "up": up, "zero_after": 0} for position in (0, 0, 120, 240)]
    for cycle in cycles[2:]:
        cycle["down"] = down
    return {
        "procedure": "dkd-r-3-3",
        "sequence": "A",
        "model": "coefficient",
        "degree": 1,
        "force_unit": "kN",
        "reading_unit": "kN",
        "resolution": 1e-10,
        "forces": FORCES,
        "cycles": cycles,
        "machine_expanded_pct": 0.02,
        "temperature": {"min": 21, "max": 21},
    } | fields


def sequence_b(**fields):
    full = sequence_a(**{name: fields.pop(name) for name in ("gains", "loop") if name in fields})
    cycles = [cycle | {"position": 0} for cycle in full["cycles"][2:]]
    reduced = {"sequence": "B", "cycles": cycles, "last_preload": {"zero": 0, "zero_after": 0}}
    return full | reduced | {"apriori": {"reproducibility": NOTHING}} | fields


def severities(document):
    return {each["code"]: each["severity"] for each in forcemath.evaluate(document)["findings"]}


@pytest.mark.parametrize("name", ACCEPTED)
def test_every_result_repeats_its_edition(name):
    document = CASES[name]["input"]
    assert forcemath.evaluate(document)["rulings"] == document.get("rulings", 2)
    assert forcemath.evaluate(document | {"rulings": 1})["rulings"] == 1


@pytest.mark.parametrize("edition", [0, 3, "2", True, 1.5, None])
def test_an_unknown_edition_is_refused(edition):
    assert refused_fields(sequence_a(rulings=edition)) == ["rulings"]


@pytest.mark.parametrize(
    ("fields", "nu_pct"),
    [
        ({"evaluation": "increasing_only"}, 0.09),
        ({"evaluation": "decreasing_only"}, 0.09),
        ({"evaluation": "increasing_only", "top_down": 100.03}, 0.09),
        ({"evaluation": "increasing_only", "top_down": 100.12}, 0.12),
        ({"evaluation": "increasing_only", "rulings": 1}, 0),
        ({"evaluation": "standard"}, 0),
        ({"evaluation": "mean"}, 0),
    ],
)
def test_creep_at_the_top_step_is_at_least_that_of_the_step_below(fields, nu_pct):
    top = forcemath.evaluate(sequence_a(loop=(0.002, 0.002, 0.002, 0.0009), **fields))["steps"][-1]
    assert top["components_pct"]["hysteresis"] == pytest.approx(nu_pct / 3 / sqrt(3))
    measured = fields.get("top_down") and pytest.approx(fields["top_down"] - 100)
    assert top["hysteresis_pct"] == measured


def bent(deviation_pct):
    """The lowest step deviates by this much, and the second makes up for it: ΣF·X/ΣF² stays 1."""
    return (1 + deviation_pct / 100, 1 - deviation_pct / 400, 1, 1, 1)


@pytest.mark.parametrize(
    ("document", "in_w", "finding"),
    [
        # w is 0.01 %, from the machine alone.
        (sequence_a(bent(0.03)), True, {"high_quality_device": "note"}),
        (sequence_a(bent(0.0301)), False, {}),
        (sequence_a(bent(0.0301), fit_in_budget=True), True, {}),
        (sequence_a(bent(0.0301), fit_in_budget=False), False, {}),
        (sequence_a(bent(0.03), fit_in_budget=False), False, {"fit_left_out": "departure"}),
        (sequence_a(bent(0.03), rulings=1), False, {}),
        (sequence_a(bent(0.03), rulings=1, fit_in_budget=True), False, {"not_in_edition": "warning"}),
        (sequence_a(bent(0.03), model="indication"), False, {}),
        (
            sequence_a(bent(0.03), model="indication", fit_in_budget=True),
            False,
            {"fit_choice_not_used": "warning"},
        ),
        (sequence_b(gains=bent(0.03)), False, {}),
        (sequence_b(gains=bent(0.2), reference_standard=True), True, {"high_quality_device": "note"}),
    ],
)
def test_the_deviation_from_a_straight_line_enters_w_for_a_good_device(document, in_w, finding):
    result = forcemath.evaluate(document | {"conformity": {"limit_pct": 1, "rule": "binary"}})
    lowest = result["steps"][0]
    deviation = 100 * (document["cycles"][0]["up"][0] / 20 - 1)
    assert result["fit_in_budget"] is in_w
    assert lowest["expanded_pct"] == pytest.approx(2 * hypot(0.01, deviation if in_w else 0))
    assert (lowest["margin_pct"], lowest["guard_band_pct"]) == pytest.approx((deviation + 0.02, 0.02))
    about_the_line = ("high_quality_device", "fit_left_out", "not_in_edition", "fit_choice_not_used")
    assert {code: each for code, each in severities(document).items() if code in about_the_line} == finding


def test_each_step_says_what_raised_it():
    document = sequence_b(cmc_pct=[0.01, 0.05, 0.05, 0.05, 0.02], floor_pct=[0.01, 0.04, 0.05, 0.06, 0.02])
    result = forcemath.evaluate(document)
    assert column(result, "expanded_pct") == pytest.approx([0.02, 0.05, 0.05, 0.06, 0.02])
    assert column(result, "raised_to") == [None, "cmc", "cmc", "floor", None]
    counts = {each["code"]: each["values"].get("count") for each in result["findings"]}
    assert (counts["raised_to_cmc"], counts["raised_to_floor"]) == (2, 1)


def test_a_floor_that_is_declined_or_unknown_to_the_edition_is_not_applied_and_says_so():
    declined = forcemath.evaluate(sequence_b(floor_pct=0.06, floor_declined="New {fittings}."))
    assert column(declined, "expanded_pct") == pytest.approx([0.02] * 5)
    (note,) = (each for each in declined["findings"] if each["code"] == "floor_declined")
    assert note["message"].endswith("justification: New {fittings}.")
    assert "raised_to_floor" in codes(sequence_b(floor_pct=0.06, floor_declined=" "))
    first = forcemath.evaluate(sequence_b(floor_pct=0.06, rulings=1))
    assert (first["steps"][0]["expanded_pct"], "not_in_edition" in codes(first)) == (
        pytest.approx(0.02),
        True,
    )
    assert refused_fields(sequence_b(floor_pct=[0.06, 0.06])) == ["floor_pct"]


def held(*documents):
    return [(each, forcemath.evaluate(each)) for each in documents]


def floor_pct(reduced, full_calibrations):
    return floor_fields(reduced, full_calibrations).get("floor_pct")


@pytest.mark.parametrize(
    ("evaluation", "share"), [("standard", 1), ("mean", 1 / 2), ("increasing_only", 1 / 3)]
)
def test_the_floor_is_the_full_calibration_with_the_reduced_runs_choices(evaluation, share):
    full = sequence_a(loop=(0.004, 0.003, 0.002, 0.001), machine_expanded_pct=0.5, cmc_pct=0.7)
    reduced = sequence_b(evaluation=evaluation, degree=None, model="indication", machine_expanded_pct=0.04)
    top = 0.1 if evaluation == "increasing_only" else 0
    expected = [2 * hypot(0.02, share * nu / sqrt(3)) for nu in (0.4, 0.3, 0.2, 0.1, top)]
    assert floor_pct(reduced, held(full)) == pytest.approx(expected)


def test_the_floor_takes_the_worst_specimen_and_between_steps_the_larger_neighbour():
    specimens = sequence_a(loop=(0.003, 0, 0, 0)), sequence_a(loop=(0, 0, 0.0015, 0))
    reduced = sequence_b(force_unit="N", forces=[20e3, 40e3, 50e3, 80e3, 100e3], indicator_expanded_pct=0.04)
    chain = hypot(0.01, 0.02)
    expected = [2 * hypot(chain, nu / sqrt(3)) for nu in (0.3, 0, 0.15, 0, 0)]
    assert floor_pct(reduced, held(*specimens)) == pytest.approx(expected)


def test_a_good_devices_line_is_in_the_floor_whatever_the_reduced_run_chooses():
    floor = floor_pct(sequence_b(fit_in_budget=False), held(sequence_a(bent(0.03))))
    assert floor[0] == pytest.approx(2 * hypot(0.01, 0.03))


def test_a_line_in_the_floor_does_not_count_twice_in_margin_and_guard_band():
    reduced = sequence_b(gains=bent(0.03), conformity={"limit_pct": 0.06, "rule": "binary"})
    result = forcemath.evaluate(reduced | floor_fields(reduced, held(sequence_a(bent(0.03)))))
    lowest = result["steps"][0]
    assert lowest["expanded_pct"] == pytest.approx(2 * hypot(0.01, 0.03))
    assert (lowest["margin_pct"], lowest["guard_band_pct"]) == pytest.approx((0.03 + 0.02, 0.02))
    assert result["decision"] == "pass"


def test_the_floor_of_part_of_the_range_has_the_line_of_that_part():
    # The top step fails the test of 3 w. The three lowest pass it: E = 1 + 400 · 0.02 %/5600 there.
    full = sequence_a(gains=(1.0002, 1, 1, 1, 1.01))
    slope = 1 + 0.0002 * 400 / 5600
    expected = [2 * hypot(0.01, 100 * (gain / slope - 1)) for gain in (1.0002, 1, 1)]
    assert floor_pct(sequence_b(forces=[20, 40, 60]), held(full)) == pytest.approx(expected)
    assert floor_pct(sequence_b(), held(full)) == pytest.approx([0.02] * 5)


@pytest.mark.parametrize("left_out", ["down", ""])
def test_iso_376_gives_its_measured_creep_to_the_floor(left_out):
    full = {
        name: value for name, value in sequence_a().items() if name not in ("sequence", "model", "degree")
    }
    full["cycles"] = [{name: cycle[name] for name in cycle if name != left_out} for cycle in full["cycles"]]
    full |= {"procedure": "iso-376", "case": "A", "creep": {"at_30s": 100, "at_300s": 100.03}}
    assert floor_pct(sequence_b(), held(full)) == pytest.approx([2 * hypot(0.01, 0.03 / sqrt(3))] * 5)


@pytest.mark.parametrize("fault", [{"machine_expanded_pct": [0.02]}, {"degree": 7}, {"forces": [3, 2, 1]}])
def test_a_set_up_that_is_at_fault_has_no_floor(fault):
    assert floor_pct(sequence_b() | fault, held(sequence_a())) is None
    assert floor_pct(sequence_b(), []) is None


def test_the_least_squares_line_names_the_steps_that_it_understates_and_the_envelope_has_none():
    # At 6 kN and at 20 kN, b′ grows from about 0 to 0.02 %.
    document = changed(
        CASES["iso376-published"]["input"], {"cycles.1.up.2": 0.60073, "cycles.1.up.9": 2.00239}
    )
    result = forcemath.evaluate(document)
    (found,) = (each for each in result["findings"] if each["code"] == "above_uncertainty_line")
    assert found["values"]["forces"] == [6, 20]
    assert "at 6; 20 kN" in found["message"]
    envelope = forcemath.evaluate(document | {"uncertainty_fit": "envelope"})
    assert envelope["uncertainty_line"]["slope"] == result["uncertainty_line"]["slope"]
    gaps = [step["expanded"] - step["calculated_expanded"] for step in envelope["steps"]]
    assert min(gaps) == pytest.approx(0, abs=1e-15)
    assert "above_uncertainty_line" not in codes(envelope)


def test_a_temperature_component_without_the_thermometer_is_noted():
    room = {"min": 21, "max": 21.4, "coefficient_pct_per_k": 0.01}
    assert "no_thermometer_uncertainty" in codes(case("b-standard", {"temperature": room}))
    for other in (room | {"thermometer_expanded": 0.1}, {"min": 21, "max": 21.4}):
        assert "no_thermometer_uncertainty" not in codes(case("b-standard", {"temperature": other}))


def test_a_testing_machines_steps_must_reach_down_to_20_per_cent_of_its_range():
    document = CASES["iso7500-published"]["input"]
    assert document["forces"][0] / document["forces"][-1] == 0.2
    assert "steps_stop_above_20_pct" not in codes(document)
    series = [
        {name: value[1:] if isinstance(value, list) else value for name, value in each.items()}
        for each in document["series"]
    ]
    shorter = document | {"forces": document["forces"][1:], "series": series}
    assert "steps_stop_above_20_pct" in codes(shorter)
    assert "steps_stop_above_20_pct" not in codes(shorter | {"range_top": 5 * shorter["forces"][0]})
