"""These services keep force standards, from one of our ISO 376 certificates or from an outside one."""

from collections.abc import Iterator
from typing import Annotated

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from numpy.polynomial.polynomial import polyval
from pydantic import Field

from calibrations.models import ForceStandard
from certificates.issued_runs import IssuedRun
from forcemath import InvalidDocument
from forcemath.calibration_curve import Polynomial, UncertaintyLine
from forcemath.force_standard import ClassFrom, Standard, check_standard
from forcemath.rounding import within
from forcemath.schema import Number, Positive, Schema
from forcemath.temperature import Celsius
from forcemath.validation import validate
from laboratory.errors import InUse, invalid, refused_under, require
from laboratory.models import User
from laboratory.services import records
from traceability.history import FORCE_STANDARDS, calibration_of, history_drift_pct

FROM_CERTIFICATE = ("serial", "traceability", "valid_from", "force_unit", "reading_unit", "calibration")
# A deflection is zero without force, so an equation's constant is a small share of the top deflection.
LARGEST_CONSTANT = 0.1
# The range may be entered narrower than the certificate's, but hardly by this factor.
NARROWEST_RANGE = 10


class StandardCalibration(Schema):
    """What a standard's certificate states, in the standard's units."""

    polynomial: Polynomial = Field(description="Deflection from force, lowest power first.")
    uncertainty_line: UncertaintyLine
    lowest_force: Positive
    highest_force: Positive
    classes: Annotated[list[ClassFrom], Field(max_length=4)] = Field(default_factory=list)
    for_decreasing: bool = Field(False, description="It was classified in case D.")
    calibrated_at_temperature: Celsius
    temperature_coefficient_pct_per_k: Number


def in_use() -> QuerySet[ForceStandard]:
    """Return the force standards that no later calibration has superseded."""
    return ForceStandard.objects.filter(later__isnull=True)


@transaction.atomic
def save_standard(actor: User, standard: ForceStandard) -> ForceStandard:
    """Check and save a standard. A new one that names a certificate takes all its figures from there."""
    require(actor.may_keep_equipment)
    stored = records.lock(standard) if standard.pk else None
    if stored and (stored.certificate_id, stored.direction) != (standard.certificate_id, standard.direction):
        raise invalid([("direction", _("Its certificate and its direction cannot be changed."))])
    if standard.certificate and not stored:
        _take_from_certificate(standard)
    fixed = FROM_CERTIFICATE if stored and stored.certificate else ()
    if changed := [name for name in fixed if getattr(standard, name) != getattr(stored, name)]:
        raise invalid((name, _("This comes from the certificate.")) for name in changed)
    if standard.valid_from is None:
        raise invalid([("valid_from", _("Give the date of its calibration."))])
    standard.clean_fields()
    standard.clean()
    _clean_calibration(standard)
    if problems := [*_slips(standard), *_previous_problems(standard)]:
        raise invalid(problems)
    standard.history_drift_pct = history_drift_pct(standard)
    if standard.history_drift_pct is None and standard.drift_pct is None:
        message = _("It has no earlier calibration. Estimate its drift from similar devices.")
        raise invalid([("drift_pct", message)])
    return records.save(actor, standard)


@transaction.atomic
def delete_standard(actor: User, standard: ForceStandard) -> None:
    require(actor.may_keep_equipment)
    if runs := standard.runs()[:10]:
        raise InUse(run.calibration for run in runs)
    records.delete(actor, standard)


def _take_from_certificate(standard: ForceStandard) -> None:
    certificate = standard.certificate
    assert certificate is not None
    if not certificate.valid:
        raise invalid([("certificate", _("This certificate has already been withdrawn or replaced."))])
    run = IssuedRun.as_left(certificate, standard.direction)
    if run is None and certificate.calibration.procedure in FORCE_STANDARDS:
        raise invalid([("direction", _("The certificate has no run in this direction."))])
    if run is None or not run.result.get("uncertainty_line"):
        raise invalid([("certificate", _("A standard needs an ISO 376 certificate in case C or D."))])
    given = standard.calibration if isinstance(standard.calibration, dict) else {}
    instrument, name = certificate.content["instrument"], "temperature_coefficient_pct_per_k"
    coefficient = run.document["temperature"].get("coefficient_pct_per_k")
    if coefficient is None and (coefficient := given.get(name)) is None:
        raise invalid([(f"calibration.{name}", _("The certificate’s run has none. Give it."))])
    standard.calibration = calibration_of(run) | {name: coefficient}
    standard.name = standard.name or f"{instrument['type']['designation']} · {instrument['serial']}"
    standard.serial, standard.valid_from = instrument["serial"], run.calibrated_on
    standard.force_unit, standard.reading_unit = run.result["force_unit"], run.result["reading_unit"]
    standard.traceability = f"{certificate.content['laboratory']['name']}, {certificate.number}"
    earlier = in_use().filter(
        certificate__calibration__instrument=certificate.calibration.instrument_id,
        direction=standard.direction,
        reading_unit=standard.reading_unit,
        valid_from__lte=standard.valid_from,
    )
    standard.previous = standard.previous or earlier.order_by("valid_from", "id").last()


def _clean_calibration(standard: ForceStandard) -> None:
    with refused_under("calibration"):
        standard.calibration = validate(StandardCalibration, standard.calibration).model_dump()
        if problems := list(check_standard("", Standard(**standard.calibration, drift_pct=0))):
            raise InvalidDocument(problems)


def _slips(standard: ForceStandard) -> Iterator[tuple[str, str]]:
    """Yield the typing errors that can be detected in the figures of an outside certificate."""
    if standard.certificate:
        return
    stated = standard.calibration
    lowest, highest, polynomial = stated["lowest_force"], stated["highest_force"], stated["polynomial"]
    if abs(polynomial[0]) > LARGEST_CONSTANT * abs(polyval(highest, polynomial)):
        message = _("This equation gives a large deflection without force. Start with a₀, even if it is 0.")
        yield "calibration.polynomial", message
    for index, each in enumerate(stated["classes"]):
        start = each["lowest_force"]
        if start and not (within(lowest / NARROWEST_RANGE, start) and within(start, highest)):
            message = _("This class starts outside the range of %(range)s. Check the force and its unit.")
            yield f"calibration.classes.{index}.lowest_force", message % {"range": standard.range}


def _previous_problems(standard: ForceStandard) -> Iterator[tuple[str, str]]:
    assert standard.valid_from is not None
    if (previous := standard.previous) is None:
        return
    if (previous.direction, previous.reading_unit) != (standard.direction, standard.reading_unit):
        yield "previous", _("That one has another direction or another unit of the readings.")
    own_order = (standard.valid_from, standard.pk or 2**63)  # An unsaved standard is the last of its day.
    if previous.valid_from and (previous.valid_from, previous.pk) >= own_order:
        yield "previous", _("That calibration is not earlier than this one.")
