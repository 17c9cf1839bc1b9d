"""These services tell the quality manager when new evidence calls a released limit into question."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apriori.fit import worst_values
from apriori.models import Impact, Limit, Specimen, TypeSample
from apriori.services.samples import lock_sample
from certificates.issued_runs import valid_certificates
from certificates.models import Certificate
from forcemath.type_sample.use import exceeded_forces
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from laboratory.services import audit


def open_impacts() -> QuerySet[Impact]:
    return Impact.objects.filter(acknowledged_at__isnull=True).select_related("limit")


@transaction.atomic
def acknowledge(actor: User, impact: Impact, note: str) -> None:
    require(actor.may_issue)
    if not note.strip():
        raise invalid([("note", _("Say what you found, and what was done about the certificates."))])
    if Impact.objects.select_for_update().get(pk=impact.pk).acknowledged_at:
        raise Conflict(_("This has already been acknowledged."))
    audit.update(actor, impact, acknowledged_by=actor, acknowledged_at=timezone.now(), note=note.strip())


def limits_resting_on(specimen: Specimen) -> list[Limit]:
    return [
        limit
        for limit in specimen.sample.limits.filter(number__isnull=False)
        if any(each["id"] == specimen.pk and each["counted"] for each in limit.basis["specimens"])
    ]


def check_specimen(actor: User, specimen: Specimen) -> None:
    """Record an impact for each limit in use that the specimen exceeds."""
    for limit in _in_use(specimen.sample.limits.filter(number__isnull=False)):
        if specimen.certificate:
            _compare_certificate(actor, limit, specimen.certificate)
        elif values := specimen.values_of(limit.characteristic):
            _compare(actor, limit, values, specimen.serial, specimen=specimen)


def check_release(actor: User, limit: Limit) -> None:
    """Compare a new limit with the type's certificates, so leaving one out of the sample hides nothing."""
    certificates = valid_certificates(calibration__instrument__type=limit.sample.instrument_type_id)
    excluded = limit.sample.specimens.exclude(exclusion_reason="").filter(certificate__isnull=False)
    for certificate in certificates.exclude(pk__in=excluded.values("certificate")).iterator(chunk_size=50):
        _compare_certificate(actor, limit, certificate)


def certificate_issued(certificate: Certificate, actor: User, **_signal: Any) -> None:
    """Compare a new certificate with the limits of its type, whether or not it becomes a specimen."""
    samples = TypeSample.objects.filter(instrument_type=certificate.calibration.instrument.type_id)
    for sample in samples.select_for_update():
        for limit in _in_use(sample.limits.filter(number__isnull=False)):
            _compare_certificate(actor, limit, certificate)


def certificate_invalidated(certificate: Certificate, actor: User, **_signal: Any) -> None:
    for specimen in certificate.specimens.all():
        lock_sample(specimen.sample_id)
        for limit in _in_use(limits_resting_on(specimen)):
            subject = {"serial": specimen.serial, "certificate": certificate, "specimen": specimen}
            found = limit.impacts.create(cause=Impact.Cause.WITHDRAWN, **subject)
            audit.created(actor, found)


def _in_use(limits: Iterable[Limit]) -> list[Limit]:
    """Return the limits that are still offered, or that a certificate cites."""
    return [each for each in limits if each.state == Limit.State.RELEASED or each.relied_on_by().exists()]


def _compare_certificate(actor: User, limit: Limit, certificate: Certificate) -> None:
    values = worst_values(limit.sample, certificate, limit.characteristic)
    _compare(actor, limit, values, certificate.content["instrument"]["serial"], certificate=certificate)


def _compare(actor: User, limit: Any, values: list[float | None], serial: str, **subject: Any) -> None:
    if forces := exceeded_forces(limit.result, limit.kind, values):
        found, new = limit.impacts.get_or_create(
            cause=Impact.Cause.EXCEEDED, forces=forces, **subject, defaults={"serial": serial}
        )
        if new:
            audit.created(actor, found)
