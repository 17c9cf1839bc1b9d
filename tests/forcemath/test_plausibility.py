"""A result that is implausible as a whole, from both sides of each limit."""

import pytest

import forcemath
from forcemath.plausibility import last_calibration_from
from tests.forcemath.documents import CASES, codes
from tests.forcemath.test_history import earlier, run

ISO_376, ISO_7500 = (CASES[name]["input"] for name in ("iso376-published", "iso7500-published"))
# EURAMET cg-4, Annex A: 2.00201 mV/V at 20 kN.
SENSITIVITY = 0.1001


def last(forces, expanded_pct, **fields):
    steps = [{"at": force, "expanded_pct": expanded_pct} for force in forces]
    return {"last_calibration": {"label": "K-1", "steps": steps, **fields}}


@pytest.mark.parametrize("document", [run(), ISO_376, ISO_7500], ids=lambda each: each["procedure"])
def test_w_above_five_per_cent(document):
    assert "implausible_uncertainty" not in codes(document | {"cmc_pct": 5})
    assert "implausible_uncertainty" in codes(document | {"cmc_pct": 5.01})


@pytest.mark.parametrize("document", [ISO_376, ISO_7500], ids=lambda each: each["procedure"])
def test_w_five_times_the_last_calibrations(document):
    document = document | {"cmc_pct": 1}
    assert "uncertainty_jump" not in codes(document | last([2, 20], 0.2))
    assert "uncertainty_jump" in codes(document | last([2, 20], 0.199))
    assert "uncertainty_jump" not in codes(document | last([30, 40], 0.01))


def test_dkd_r_3_3_takes_its_last_calibration_from_the_history():
    """W is 0.03 %."""
    old = earlier(step={"expanded_pct": 0.001})
    assert "uncertainty_jump" not in codes(run(old, earlier(step={"expanded_pct": 0.0061})))
    assert "uncertainty_jump" in codes(run(earlier(step={"expanded_pct": 0.0059})))


@pytest.mark.parametrize(("ratio", "warned"), [(1.019, False), (1.021, True), (0.981, False), (0.979, True)])
def test_a_sensitivity_two_per_cent_from_the_last_or_the_data_sheets(ratio, warned):
    before = last([2, 20], 1, sensitivity=SENSITIVITY / ratio)
    assert ("sensitivity_far_from_last" in codes(ISO_376 | before)) is warned
    limit = {"limit_pct": 1, "rule": "binary", "nominal_sensitivity": -0.02 / ratio}
    for document in (
        ISO_376 | {"data_sheet_sensitivity": SENSITIVITY / ratio},
        run(data_sheet_sensitivity=0.02 / ratio),
        run(conformity=limit),
        run(conformity=limit | {"nominal_sensitivity": 0.02}, data_sheet_sensitivity=0.02 / ratio),
    ):
        assert ("sensitivity_far_from_data_sheet" in codes(document)) is warned
    # With a W of 3 %, the history's own check explains such a change.
    assert ("sensitivity_far_from_last" in codes(run(earlier(1 / ratio, step={"expanded_pct": 3})))) is warned


def test_the_same_bent_curve_as_last_time_has_the_same_sensitivity():
    """The line's slope is 3.4 % above the top step's ratio."""
    deflections = {20: 0.46, 60: 1.34, 100: 2.0}
    steps = [{"force": at, "increasing": each, "expanded_pct": 3} for at, each in deflections.items()]
    document = run(earlier(steps=steps))
    for cycle in document["cycles"]:
        cycle["up"] = list(deflections.values())
    assert "sensitivity_far_from_last" not in codes(document)


def test_one_jump_of_the_sensitivity_is_one_warning():
    assert codes(run(earlier(gain=1.1))) - codes(run()) == {"sensitivity_jump"}


def test_an_earlier_result_is_converted_to_the_units_of_the_new_run():
    result = forcemath.evaluate(ISO_376)
    converted = last_calibration_from(result, "K-1", "N", "mV/V")
    assert (converted["steps"][0]["at"], converted["steps"][-1]["at"]) == (2000, 20000)
    assert converted["sensitivity"] == pytest.approx(SENSITIVITY / 1000, rel=1e-4)
    assert last_calibration_from(result, "K-1", "kN", "V")["sensitivity"] is None
