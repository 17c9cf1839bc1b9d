"""These services withdraw and correct a certificate. It and its files stay as they were issued."""

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Calibration
from calibrations.services.copies import copy_of
from certificates import chain, signals
from certificates.models import Certificate, ChainLink, Correction, Withdrawal
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from laboratory.services import audit, records


@transaction.atomic
def withdraw(actor: User, certificate: Certificate, reason: str) -> Certificate:
    require(actor.may_issue)
    chain.lock()
    certificate.refresh_from_db()
    if not certificate.valid:
        raise Conflict(_("This certificate has already been withdrawn or replaced."))
    withdrawal = Withdrawal.objects.create(certificate=certificate, by=actor, reason=require_reason(reason))
    audit.created(actor, withdrawal)
    chain.append(certificate, ChainLink.Event.WITHDRAWN)
    signals.invalidated.send(Certificate, certificate=certificate, actor=actor)
    return certificate


@transaction.atomic
def open_correction(actor: User, certificate: Certificate, reason: str) -> Calibration:
    """Copy the issued calibration as a draft, with its contributors. Copying does not make the actor one."""
    require(actor.may_calibrate)
    original = records.locked(Calibration, certificate.calibration_id)
    if Correction.objects.filter(certificate=certificate).exists():
        raise Conflict(_("This certificate already has a correction."))
    reason = require_reason(reason)
    calibration = copy_of(actor, original, original.procedure)
    correction = Correction.objects.create(calibration=calibration, certificate=certificate, reason=reason)
    audit.created(actor, correction)
    return calibration


def require_reason(reason: str) -> str:
    """Return the reason without the space around it, or refuse an empty one."""
    if not reason.strip():
        raise invalid([("reason", _("Give the reason."))])
    return reason.strip()
