"""These services keep a reading that is marked as a slip, with the technician's reason."""

from copy import deepcopy

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Run
from calibrations.readings import filled_cells, put, reading_at
from calibrations.services.calibrations import lock_for_change
from calibrations.setup import setup_of
from laboratory.errors import invalid
from laboratory.models import User
from laboratory.services import records

LONGEST_REASON = 500


@transaction.atomic
def keep_reading(actor: User, run: Run, field: str, reason: str) -> Run:
    """Record why a reading stays as it is. `run.version` is the version that the actor saw."""
    run.calibration = lock_for_change(actor, run.calibration_id)
    note_reason(actor, run, field, reason)
    return records.save(actor, run)


def note_reason(actor: User, run: Run, field: str, reason: str) -> None:
    """Put the reason for keeping the reading in `field` into the run, which the caller saves."""
    reason = reason.replace("\0", "").strip()
    if (reading := reading_at(run.readings, field)) is None:
        raise invalid([("field", _("This run has no such reading."))])
    if not 0 < len(reason) <= LONGEST_REASON:
        message = _("Say why the reading is right, in at most %(count)s characters.")
        raise invalid([("reason", message % {"count": LONGEST_REASON})])
    name = _trail_name(run, field.removeprefix("readings."))
    kept = {"name": name, "reading": reading, "reason": reason, "by": str(actor)}
    run.kept_readings = run.kept_readings | {field: kept}


def _trail_name(run: Run, cell: str) -> str:
    """Return the name under which the audit trail shows a change to this cell."""
    changed = deepcopy(run.readings)
    put(changed, next(each for each in filled_cells(changed) if f"{each}.".startswith(f"{cell}.")), "")
    before, after = (setup_of(run).named_readings(run.method, each) for each in (run.readings, changed))
    return next((name for name in before if before[name] != after.get(name)), cell).removeprefix("readings.")
