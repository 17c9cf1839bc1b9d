"""These services set up and delete a run."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Directions, Run
from calibrations.services.calibrations import lock_for_change
from calibrations.setup import setup_of
from forcemath.cycles import MAX_OVERLOAD
from forcemath.units import factor
from laboratory.errors import invalid
from laboratory.models import User
from laboratory.services import records


@transaction.atomic
def save_run(actor: User, run: Run) -> Run:
    run.calibration = lock_for_change(actor, run.calibration_id)
    if run.pk:
        records.lock(run)
    run.clean_fields()
    procedure = setup_of(run)
    if missing := [name for name in procedure.required if getattr(run, name) is None]:
        raise invalid((name, _("This value is missing.")) for name in missing)
    procedure.clean(run)
    if problems := [*_duplicate(run), *unsuitable(run), *procedure.setup_problems(run)]:
        raise invalid(problems)
    return records.save(actor, run)


@transaction.atomic
def delete_run(actor: User, run: Run) -> None:
    lock_for_change(actor, run.calibration_id)
    records.delete(actor, run)


def _duplicate(run: Run) -> Iterator[tuple[str, str]]:
    if run.calibration.runs.filter(direction=run.direction, stage=run.stage).exclude(pk=run.pk).exists():
        yield "direction", _("This calibration already has a run in this direction and state.")


def unsuitable(run: Run) -> Iterator[tuple[str, str]]:
    """Yield where the run does not suit its instrument or machine, whose records may have changed since."""
    instrument_type = run.calibration.instrument.type
    if instrument_type.directions not in (Directions.BOTH, run.direction):
        yield "direction", _("The instrument’s type is not made for this direction.")
    top = max(run.forces, default=0) * factor(run.force_unit, instrument_type.force_unit)
    if top > MAX_OVERLOAD * instrument_type.nominal_force:
        message = _("The top step is far above the nominal force of %(force)s. Check the unit.")
        yield "readings.forces", message % {"force": instrument_type.capacity}
    yield from setup_of(run).unsuitable_equipment(run)
