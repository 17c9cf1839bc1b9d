"""These services copy a calibration into a new draft, for a correction or for another procedure."""

from copy import copy, deepcopy
from typing import TypeVar

from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext as _

from calibrations.models import Calibration, Run, Status
from calibrations.readings import cells, put
from calibrations.setup import SETUPS, setup_of
from laboratory.errors import Conflict, require
from laboratory.models import User
from laboratory.services import audit, records

M = TypeVar("M", bound=Model)


def copy_of(actor: User, original: Calibration, procedure: str) -> Calibration:
    """Save a draft copy with the original's runs, files and contributors. The actor is not added to them."""
    calibration = _unsaved_copy(original, status=Status.DRAFT, version=1, procedure=procedure)
    records.save(actor, calibration)
    calibration.contributors.set(original.contributors.all())
    for run in original.runs.all():
        copied = _unsaved_copy(run, calibration=calibration, version=1, last_autosave={})
        if procedure != original.procedure:
            _convert_run(copied)
        records.save(actor, copied)
        for file in run.files.filter(imported_at__isnull=False):
            kept = _unsaved_copy(file, run=copied)
            kept.save()
            audit.created(actor, kept)
    return calibration


def counterpart(calibration: Calibration) -> str | None:
    """Name the other procedure that can evaluate all of a calibration's runs, if there is one."""
    names = {SETUPS[calibration.procedure].counterpart(run) for run in calibration.runs.all()}
    return names.pop() if len(names) == 1 else None


@transaction.atomic
def evaluate_by_counterpart(actor: User, calibration: Calibration) -> Calibration:
    """Copy a calibration into a new draft under the other procedure that can evaluate its readings."""
    require(actor.may_calibrate)
    original = records.locked(Calibration, calibration.pk)
    if (procedure := counterpart(original)) is None:
        raise Conflict(_("Only runs by ISO 376 or by sequence A can be evaluated both ways."))
    original.justification = ""  # It answered the other procedure's departures.
    twin = copy_of(actor, original, procedure)
    twin.contributors.add(actor)  # The method is the actor's choice.
    return twin


def _convert_run(run: Run) -> None:
    """Give a copied run the nearest set-up of its new procedure. Cells that only this one has stay empty."""
    old = deepcopy(run.readings)
    run.method = setup_of(run).method_of_copy(run)
    run.readings = setup_of(run).normalised(run.method, {"forces": old["forces"]})
    places = cells(run.readings)
    for field, value in cells(old).items():
        if field in places:
            put(run.readings, field, value)
    run.unread = {
        field: text
        for field, text in run.unread.items()
        if not field.startswith("readings.") or field.removeprefix("readings.") in places
    }


def _unsaved_copy(record: M, **changes: object) -> M:
    twin = copy(record)
    twin.pk, twin._state.adding = None, True
    twin.__dict__.pop("_prefetched_objects_cache", None)
    for name, value in changes.items():
        setattr(twin, name, value)
    return twin
