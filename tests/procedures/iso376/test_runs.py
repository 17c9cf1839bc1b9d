"""Runs by ISO 376: their files, and their evaluation by DKD-R 3-3."""

import pytest

from calibrations.models import Run
from calibrations.services import copies
from laboratory.errors import Conflict
from labsite.demo import chain
from tests.lab import case
from tests.procedures.runs import read, result_of


def test_one_set_of_readings_is_evaluated_both_ways(lab, api):
    run = chain.annex_a(lab)
    twin = api(lab.manager).post(f"/api/v1/calibrations/{run.calibration_id}/counterpart/").json()
    copy = Run.objects.get(calibration=twin["id"])
    assert (twin["procedure"], copy.readings["cycles"]) == ("dkd-r-3-3", run.readings["cycles"])
    assert set(copy.calibration.contributors.all()) == {lab.technician, lab.manager}
    means = [step["mean"] for step in lab.evaluate(copy).result["steps"]]
    assert means == pytest.approx(case("iso376-published")["expect"]["steps.*.mean"]["value"], abs=5.1e-6)

    back = copies.evaluate_by_counterpart(lab.technician, copy.calibration).runs.get()
    assert back.method == {"case": "D", "degree": 2}
    assert lab.evaluate(back).result["polynomial"][1] == pytest.approx(0.1001017, abs=5.1e-8)
    with pytest.raises(Conflict):
        copies.evaluate_by_counterpart(lab.technician, lab.measured_run("C").calibration)


def test_case_c_without_decreasing_series_comes_from_a_file_and_keeps_its_creep(lab):
    run = chain.annex_a(lab)
    run.method, cycles = {"case": "C", "degree": 2}, run.readings["cycles"]
    lines = [
        ["F in kN", "X1", "X2", "X3", "X5"],
        ["0", *(cycle["zero"] for cycle in cycles)],
        *([force, *(cycle["up"][at] for cycle in cycles)] for at, force in enumerate(run.readings["forces"])),
        ["0", *(cycle["zero_after"] for cycle in cycles)],
    ]
    changed = read(run, "\n".join(map(";".join, lines))).run
    assert changed.readings["creep"] == {"at_30s": "0.01942", "at_300s": "0.01930"}
    result = result_of(changed)
    assert [step["expanded_pct"] for step in result["steps"]][::9] == pytest.approx(
        [0.032, 0.011], abs=0.0005
    )
