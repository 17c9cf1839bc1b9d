"""Setting up a run: its machine, its steps and its readings."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from calibrations.models import Machine, MachineRange
from calibrations.services import equipment
from calibrations.services.bench import Autosave, save_typed
from laboratory.errors import StaleVersion
from tests.lab import method, refused


def machine(lab, *ranges, force_unit="kN"):
    names = ("directions", "lowest_force", "highest_force", "expanded_pct", "cmc_pct")
    record = Machine(name="M", kind="lever", force_unit=force_unit, traceability="T", valid_until=lab.today)
    return equipment.save_machine(
        lab.manager, record, [MachineRange(**dict(zip(names, row, strict=True))) for row in ranges]
    )


def test_each_step_takes_the_uncertainty_of_its_range_and_direction(lab):
    ranges = [
        ("tension", 0.001, 1, 0.5, None),
        ("compression", 0.001, 0.04, 0.01, None),
        ("compression", 0.04, 1, 0.02, 0.03),
    ]
    run = lab.measured_run(machine=machine(lab, *ranges, force_unit="MN"))
    document = lab.evaluate(run).document
    # 40 kN is where two ranges meet, and takes the larger figures.
    assert document["machine_expanded_pct"] == [0.01, 0.02, 0.02, 0.02, 0.02]
    assert document["cmc_pct"] == [0, 0.03, 0.03, 0.03, 0.03]


def test_no_stated_uncertainty_is_below_the_cmc(lab, browse):
    run = lab.measured_run(machine=machine(lab, ("both", 1, 100, 0.01, 0.504)))
    assert [step["expanded_pct"] for step in lab.evaluate(run).result["steps"]] == [0.504] * 5
    # Rounded half up it would read 0.50, which is less.
    assert "<dd>0.51 %</dd>" in browse(lab.reader).get(run.calibration.get_absolute_url()).text


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"readings": {"forces": [1, 40, 60, 80, 100]}}, "machine"),
        ({"readings": {"forces": [100, 200, 300, 400, 500]}}, "readings.forces"),
        ({"readings": {"forces": [0, 40, 60, 80, 100]}}, "readings.forces.0"),
        ({"readings": {"forces": [20, 60, 40, 80, 100]}}, "readings.forces.2"),
        ({"readings": {"forces": [20, 60, 100]}}, "method.degree"),
        ({"method": method("D", evaluation="mean")}, "method.evaluation"),
        ({"method": method("A", model="indication")}, "reading_unit"),
        ({"resolution": 0}, "resolution"),
    ],
)
def test_a_bad_set_up_is_refused_at_its_field(lab, changes, field):
    with pytest.raises(ValidationError) as error:
        lab.empty_run(**changes)
    assert field in refused(error)


def test_a_calibration_has_one_run_for_each_direction_and_state(lab):
    calibration = lab.empty_run().calibration
    lab.empty_run(calibration=calibration, direction="tension")
    lab.empty_run(calibration=calibration, stage="as_left")
    with pytest.raises(ValidationError) as error:
        lab.empty_run(calibration=calibration)
    assert refused(error) == {"direction"}


def test_a_machine_needs_ranges_that_do_not_overlap_and_a_quality_manager(lab):
    with pytest.raises(ValidationError) as error:
        machine(
            lab, ("both", 1, 50, 0.01, None), ("tension", 40, 100, 0.01, None), ("both", 300, 200, 0.01, None)
        )
    assert refused(error) == {"ranges.1.lowest_force", "ranges.2.highest_force"}
    with pytest.raises(PermissionDenied):
        equipment.save_machine(lab.technician, lab.reference, None)


def test_the_bench_keeps_text_that_is_no_number_and_refuses_an_old_version(lab):
    run = lab.empty_run()
    typed = {"readings.cycles.0.up.0": "0,40010", "readings.cycles.0.up.1": "0.8o", "humidity_pct": "140"}
    save_typed(lab.technician, run.pk, typed, Autosave(1))
    with pytest.raises(StaleVersion):
        save_typed(lab.technician, run.pk, {"readings.cycles.0.up.0": "9"}, Autosave(1))
    run.refresh_from_db()
    assert run.readings["cycles"][0]["up"][:2] == ["0.40010", None]
    assert run.unread == {"readings.cycles.0.up.1": "0.8o", "humidity_pct": "140"}
