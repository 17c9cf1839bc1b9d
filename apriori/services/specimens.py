"""These services take specimens into a sample: from a certificate, by hand, or from a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apriori.earlier_runs import EarlierRun, runs_of
from apriori.fit import specimen_from
from apriori.models import Characteristic, Specimen, TypeSample
from apriori.models.sample import specimens_of
from apriori.services import impact
from apriori.services.samples import lock_sample
from apriori.table import SpecimenTable
from certificates.issued_runs import valid_certificates
from forcemath import InvalidDocument
from forcemath.type_sample.document import SampleSpecimen, check_values, folded
from forcemath.validation import validate
from laboratory.errors import invalid, problem_messages, problems_of, require
from laboratory.models import AuditEntry, User
from laboratory.services import audit, records

VALUES = tuple(f"{name}_pct" for name in Characteristic.values)
MEASURED_FIELDS = ("serial", "origin", "resolution", *VALUES)
MOST_OFFERS = 100


@dataclass(frozen=True)
class Offer:
    run: EarlierRun
    serial: str
    refusals: list[str]


def offers(sample: TypeSample) -> list[Offer]:
    """Return the type's latest full calibrations in the sample's direction that are not specimens yet."""
    of_type = valid_certificates(calibration__instrument__type=sample.instrument_type_id)
    certificates = of_type.exclude(specimens__sample=sample).select_related("calibration__instrument__type")
    specimens, found = specimens_of(sample), []
    for run in islice(runs_of(certificates, sample.direction, full=True), MOST_OFFERS):
        try:
            specimen = specimen_from(sample, run.certificate)
            reasons = [text for _field, text in _double_counts(specimen, specimens)]
        except ValidationError as error:
            reasons = error.messages
        found.append(Offer(run, run.certificate.content["instrument"]["serial"], reasons))
    return found


@transaction.atomic
def save_specimen(actor: User, specimen: Specimen) -> Specimen:
    """Check and save a specimen. A new one that names a certificate takes its serial and values from it."""
    require(actor.may_calibrate)
    specimen.sample = lock_sample(specimen.sample_id)
    stored = records.lock(specimen) if specimen.pk else None
    if stored is None and specimen.certificate:
        _take_from_certificate(specimen)
    specimen.serial, specimen.exclusion_reason = specimen.serial.strip(), specimen.exclusion_reason.strip()
    specimen.clean_fields()
    others = [each for each in specimens_of(specimen.sample) if each.pk != specimen.pk]
    problems = [*_value_problems(specimen), *_double_counts(specimen, others)]
    if problems := problems + (list(_forbidden_changes(specimen, stored)) if stored else []):
        raise invalid(problems)
    if specimen.exclusion_reason != (stored.exclusion_reason if stored else ""):
        specimen.excluded_by = actor if specimen.exclusion_reason else None
    records.save(actor, specimen)
    if specimen.counted:
        impact.check_specimen(actor, specimen)
    return specimen


@transaction.atomic
@audit.through(AuditEntry.Channel.IMPORT)
def import_specimens(
    actor: User, sample: TypeSample, characteristic: str, table: SpecimenTable, origin: str
) -> list[Specimen]:
    """Save all of a table's specimens or none. A known specimen that lacks this characteristic gains it."""
    require(actor.may_calibrate)
    known = {folded(each.serial): each for each in specimens_of(lock_sample(sample.pk)) if each.counted}
    saved, problems = [], []
    for column in table.specimens:
        specimen = known.get(folded(column.serial))
        if specimen is None or specimen.values_of(characteristic):
            specimen = Specimen(sample=sample, serial=column.serial, origin=origin)
        elif origin not in specimen.origin:
            specimen.origin = f"{specimen.origin}; {origin}"
        specimen.batch = column.batch or specimen.batch
        setattr(specimen, f"{characteristic}_pct", column.values_pct)
        try:
            saved.append(save_specimen(actor, specimen))
        except ValidationError as error:
            problems += [("file", f"{column.address}: {text}") for _field, text in problems_of(error)]
    if problems:
        raise invalid(problems)
    return saved


@transaction.atomic
def rehearse_import(
    actor: User, sample: TypeSample, characteristic: str, table: SpecimenTable, origin: str
) -> None:
    """Raise what the import would raise, and store nothing."""
    import_specimens(actor, sample, characteristic, table, origin)
    transaction.set_rollback(True)


def _take_from_certificate(specimen: Specimen) -> None:
    assert specimen.certificate is not None
    if given := [name for name in MEASURED_FIELDS if getattr(specimen, name)]:
        raise invalid((name, _("This comes from the certificate.")) for name in given)
    if specimen.sample.specimens.filter(certificate=specimen.certificate).exists():
        raise invalid([("certificate", _("This certificate is already a specimen of the sample."))])
    taken = specimen_from(specimen.sample, specimen.certificate)
    for name in MEASURED_FIELDS:
        setattr(specimen, name, getattr(taken, name))


def _value_problems(specimen: Specimen) -> Iterator[tuple[str, str]]:
    given = [name for name in Characteristic.values if specimen.values_of(name) is not None]
    if not given:
        yield VALUES[0], _("Give the values of at least one characteristic.")
    for name in given:
        try:
            read = validate(SampleSpecimen, {"serial": "-", "values_pct": specimen.values_of(name)})
            problems = list(check_values(name, [read], specimen.sample.forces))  # type: ignore[arg-type]
        except InvalidDocument as error:
            problems = error.problems
        else:
            if any((value or 0) > 100 for value in read.values_pct):
                yield f"{name}_pct", _("A value is above 100 per cent. Check its decimal sign.")
        for field, message in problem_messages(problems):
            yield f"{name}_pct{field.partition('values_pct')[2]}", message


def _double_counts(specimen: Specimen, others: list[Specimen]) -> Iterator[tuple[str, str]]:
    for other in (each for each in others if each.counted and specimen.counted):
        same_instrument = (
            specimen.certificate
            and other.certificate
            and specimen.certificate.calibration.instrument_id == other.certificate.calibration.instrument_id
        )
        if same_instrument or folded(other.serial) == folded(specimen.serial):
            message = _(
                "%(serial)s already counts, with the values of %(origin)s. An instrument counts once: "
                "exclude that specimen first."
            )
            field = "exclusion_reason" if specimen.pk else "certificate" if specimen.certificate else "serial"
            yield field, message % {"serial": other.serial, "origin": other.origin}


def _forbidden_changes(specimen: Specimen, stored: Specimen) -> Iterator[tuple[str, str]]:
    changed = {name for name in MEASURED_FIELDS if getattr(specimen, name) != getattr(stored, name)}
    if stored.certificate_id:
        yield from ((name, _("This comes from the certificate.")) for name in changed)
    else:
        limits = impact.limits_resting_on(stored)
        held = {name for limit in limits for name in ("serial", f"{limit.characteristic}_pct")}
        message = _("A released limit rests on this. Exclude the specimen and enter it anew.")
        yield from ((name, message) for name in changed & held)
    for name in ("sample", "certificate"):
        if getattr(specimen, f"{name}_id") != getattr(stored, f"{name}_id"):
            yield name, _("This cannot be changed.")
