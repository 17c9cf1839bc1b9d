"""These services start, change and delete a type sample."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from apriori.fit import nominal_newtons, same_steps, type_changed
from apriori.models import TypeSample
from calibrations.models import Calibration, Instrument, InstrumentType, Run
from calibrations.services.runs import unsuitable
from forcemath.cycles import Forces, check_forces
from forcemath.schema import Schema
from forcemath.steps import converted
from forcemath.validation import validate
from laboratory.errors import invalid, refused_under, require
from laboratory.models import User
from laboratory.services import records

DEFINING_FIELDS = ("instrument_type", "machine", "direction", "force_unit", "forces")


class Steps(Schema):
    forces: Forces


def checked_steps(forces: object) -> list[float]:
    with refused_under():
        return validate(Steps, {"forces": forces}, [check_forces]).forces


def lock_sample(sample_id: int) -> TypeSample:
    """Lock the sample before any change to its specimens or limits, so that none overlaps a release."""
    return records.locked(TypeSample, sample_id)


@transaction.atomic
def save_sample(actor: User, sample: TypeSample) -> TypeSample:
    require(actor.may_calibrate)
    sample.clean_fields()
    sample.forces = checked_steps(sample.forces)
    stored = records.lock(sample) if sample.pk else None
    if stored and stored.specimens.exists():
        message = _("The sample has specimens, so this cannot change. Start another sample.")
        problems = [
            (name, message) for name in DEFINING_FIELDS if getattr(sample, name) != getattr(stored, name)
        ]
    else:
        kind = records.locked(InstrumentType, sample.instrument_type_id)
        sample.design, sample.nominal_newtons = kind.design, nominal_newtons(kind)
        problems = [*_equipment_problems(sample), *_duplicate(sample)]
    if problems:
        raise invalid(problems)
    return records.save(actor, sample)


def delete_sample(actor: User, sample: TypeSample) -> None:
    """Delete a sample, which is refused once it has specimens."""
    require(actor.may_calibrate)
    records.delete(actor, sample)


def _equipment_problems(sample: TypeSample) -> list[tuple[str, str]]:
    """Return the reasons why no run could have the sample's steps with its type and machine."""
    run = Run(
        calibration=Calibration(instrument=Instrument(type=sample.instrument_type)),
        machine=sample.machine,
        direction=sample.direction,
        force_unit=sample.force_unit,
        readings={"forces": sample.forces},
    )
    return [(field.removeprefix("readings."), message) for field, message in unsuitable(run)]


def _duplicate(sample: TypeSample) -> Iterator[tuple[str, str]]:
    """Yield a problem for each sample of the same kind: two could keep good specimens apart from bad."""
    alike = sample.instrument_type.samples.filter(machine=sample.machine, direction=sample.direction)
    for other in alike.exclude(pk=sample.pk):
        forces = converted(other.forces, other.force_unit, sample.force_unit)
        if same_steps(forces, sample.forces) and not type_changed(other, sample.instrument_type):
            message = _("%(sample)s already has this type, machine, direction and these steps.")
            yield "forces", message % {"sample": other}
