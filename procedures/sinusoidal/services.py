"""Saving a sinusoidal run's readings. Like the bench, it keeps what is incomplete: judging comes later."""

from django.db import transaction

from calibrations.models import Run
from calibrations.services.calibrations import lock_for_change
from laboratory.models import User
from laboratory.services import records
from procedures.sinusoidal.readings import normalised


@transaction.atomic
def save_readings(actor: User, run: Run) -> Run:
    """`run.version` is the version that the actor saw."""
    run.calibration = lock_for_change(actor, run.calibration_id)
    records.lock(run)
    run.readings = normalised(run.method, run.readings)
    return records.save(actor, run)
