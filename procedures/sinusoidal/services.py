"""This module saves a sinusoidal run's readings. It keeps incomplete ones, which are judged later."""

from django.db import transaction

from calibrations.models import Run
from calibrations.services.calibrations import lock_for_change
from laboratory.models import User
from laboratory.services import records
from procedures.sinusoidal.readings import normalise


@transaction.atomic
def save_readings(actor: User, run: Run) -> Run:
    """Save the run's readings, and refuse if the run has changed since the actor saw `run.version`."""
    run.calibration = lock_for_change(actor, run.calibration_id)
    records.lock(run)
    run.readings = normalise(run.method, run.readings)
    return records.save(actor, run)
