"""A calibration's readings in a new draft: for a correction, or for the other procedure."""

from copy import copy, deepcopy
from typing import TypeVar

from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext as _

from calibrations.models import Calibration, InstrumentType, ProcedureName, Run, Status
from calibrations.readings import cells, put
from forcemath.iso376.document import STEPS_TO_INTERPOLATE
from laboratory.errors import Conflict, require
from laboratory.models import User
from laboratory.services import audit, records

M = TypeVar("M", bound=Model)

# Both have the series of sequence A.
COUNTERPARTS: dict[str, str] = {
    ProcedureName.DKD_R_3_3: ProcedureName.ISO_376,
    ProcedureName.ISO_376: ProcedureName.DKD_R_3_3,
}


def copy_of(actor: User, original: Calibration, procedure: str) -> Calibration:
    """With the original's contributors and files. Copying does not make the actor a contributor."""
    calibration = records.save(actor, _unsaved(original, status=Status.DRAFT, version=1, procedure=procedure))
    calibration.contributors.set(original.contributors.all())
    for run in original.runs.all():
        copied = _unsaved(run, calibration=calibration, version=1, last_autosave={})
        if procedure != original.procedure:
            _translate(copied)
        records.save(actor, copied)
        for file in run.files.filter(imported_at__isnull=False):
            kept = _unsaved(file, run=copied)
            kept.save()
            audit.created(actor, kept)
    return calibration


def counterpart(calibration: Calibration) -> ProcedureName | None:
    """The other procedure that its readings can be evaluated by."""
    methods = [run.method for run in calibration.runs.all()]
    full = methods and all(method.get("sequence", "A") == "A" for method in methods)
    name = COUNTERPARTS.get(calibration.procedure)
    return ProcedureName(name) if name and full else None


@transaction.atomic
def evaluate_by_counterpart(actor: User, calibration: Calibration) -> Calibration:
    require(actor.may_calibrate)
    original = records.locked(Calibration, calibration.pk)
    if (procedure := counterpart(original)) is None:
        raise Conflict(_("Only runs by ISO 376 or by sequence A can be evaluated both ways."))
    original.justification = ""  # It answered the other procedure's departures.
    twin = copy_of(actor, original, procedure.value)
    twin.contributors.add(actor)  # The method is the actor's choice.
    return twin


def _translate(run: Run) -> None:
    """The set-up that is nearest in the other procedure. What only one of them reads is left empty."""
    old, degree = deepcopy(run.readings), run.method.get("degree")
    if run.calibration.procedure == ProcedureName.ISO_376:
        interpolated = len(run.forces) >= STEPS_TO_INTERPOLATE
        run.method = {"case": "D", "degree": degree or 3} if interpolated else {"case": "B"}
    elif run.calibration.instrument.type.kind == InstrumentType.Kind.TRANSDUCER or run.calibration.amplifier:
        degree = degree or (3 if len(run.forces) >= 5 else 1)
        run.method = {"sequence": "A", "model": "coefficient", "degree": degree}
    else:
        run.method = {"sequence": "A", "model": "indication"}
    run.readings = run.procedure.normalised(run.method, {"forces": old["forces"]})
    places = cells(run.readings)
    for field, value in cells(old).items():
        if field in places:
            put(run.readings, field, value)
    run.unread = {
        field: text
        for field, text in run.unread.items()
        if not field.startswith("readings.") or field.removeprefix("readings.") in places
    }


def _unsaved(record: M, **changes: object) -> M:
    twin = copy(record)
    twin.pk, twin._state.adding = None, True
    twin.__dict__.pop("_prefetched_objects_cache", None)
    for name, value in changes.items():
        setattr(twin, name, value)
    return twin
