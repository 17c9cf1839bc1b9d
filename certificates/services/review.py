"""These services submit, return and issue a calibration, each on the version that its actor saw."""

import secrets
from collections.abc import Collection
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.run_warnings import RunWarning
from calibrations.models import Calibration, Status
from calibrations.services.calibrations import lock_for_change
from certificates import chain, signals
from certificates.content import Content, content_of
from certificates.models import Certificate, ChainLink, Correction, Logo, Reassessment, Review
from certificates.services.numbers import next_number
from certificates.services.readiness import Readiness, readiness
from certificates.statement import ChangedRecord, changed_records, statement_of
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from laboratory.services import audit, jobs, records
from laboratory.services.users import confirm_password


@transaction.atomic
def submit(actor: User, calibration: Calibration, reasons_required: bool = False) -> None:
    """Hand the calibration to review. With `reasons_required`, each marked reading needs a reason first.

    The pages require that, and the API does not: the reviewer then sees that the reason is missing.
    """
    lock_for_change(actor, calibration.pk)
    stored = records.lock(calibration)
    state = _require_ready(stored)
    if reasons_required and (unanswered := [each for each in state.warnings if each.needs_reason]):
        message = _("Correct this reading, or keep it with a reason. %(warning)s")
        raise invalid((each.name, message % {"warning": each}) for each in unanswered)
    _record_step(
        actor, calibration, Status.SUBMITTED, statement=statement_of(content_of(stored, state.budgets))
    )


@transaction.atomic
def return_for_rework(actor: User, calibration: Calibration, reason: str) -> None:
    require(actor.may_issue)
    _lock_submitted(calibration)
    if not reason.strip():
        raise invalid([("reason", _("Say what has to be changed."))])
    _record_step(actor, calibration, Status.RETURNED, reason=reason.strip())


def took_part(actor: User, calibration: Calibration) -> bool:
    return calibration.contributors.filter(pk=actor.pk).exists()


def submissions(calibration: Calibration) -> list[Review]:
    """Return the calibration's last two submissions, the latest first."""
    return list(calibration.reviews.filter(action=Review.Action.SUBMITTED).order_by("-id")[:2])


def changed_since_submission(calibration: Calibration, content: Content) -> list[ChangedRecord]:
    """Return the records changed since the submission: customer, instrument and equipment are not locked."""
    return changed_records(submissions(calibration)[0].statement, statement_of(content))


def issue(
    actor: User, calibration: Calibration, password: str, acknowledged: Collection[str] | None = None
) -> Certificate:
    """Number the certificate, for good. If rendering fails, a retry fills the same certificate.

    `acknowledged` must name every warning. It may be left out unless the laboratory's setting requires it.
    """
    require(actor.may_issue)
    confirm_password(actor, password)
    return _issue(actor, calibration, acknowledged)


@transaction.atomic
def _issue(actor: User, calibration: Calibration, acknowledged: Collection[str] | None) -> Certificate:
    stored = _lock_submitted(calibration)
    laboratory, own_work = chain.lock(), took_part(actor, calibration)
    if own_work and laboratory.four_eyes:
        raise PermissionDenied(_("You worked on this calibration, so another quality manager must issue it."))
    state = _require_ready(stored)
    content = content_of(stored, state.budgets)
    if changed := changed_since_submission(calibration, content):
        message = _("Changed since the submission: %(records)s. Return it, to be submitted again.")
        raise Conflict(message % {"records": ", ".join(each.label for each in changed)})
    is_answered = acknowledged is not None or laboratory.acknowledgement_required
    if is_answered:
        _require_accepted(state.warnings, acknowledged or ())

    now, key = timezone.localtime(), secrets.token_urlsafe(16)
    warnings = [
        {"name": each.name, "where": each.where, "accepted": is_answered, "kept": each.kept, **each.finding}
        for each in state.warnings
    ]
    content["issue"] = {
        "number": next_number(laboratory, now.date()),
        "date": now.date().isoformat(),
        "by": str(actor),
        "version": calibration.version,
        "contributors": [str(user) for user in calibration.contributors.all()],
        "four_eyes": laboratory.four_eyes,
        "own_work": own_work,
        "check_url": check_url(laboratory.public_url, key) if laboratory.check_page else "",
        "warnings": warnings,
    }
    if logo := content["laboratory"]["logo"]:
        Logo.objects.get_or_create(sha256=logo, defaults={"png": laboratory.logo})
    accepted = [str(each) for each in state.warnings if is_answered]
    _record_step(actor, calibration, Status.ISSUED, accepted=accepted or None)
    calibration.drafts.all().delete()
    correction = Correction.objects.filter(calibration=calibration).first()
    certificate = Certificate.objects.create(
        calibration=calibration,
        number=content["issue"]["number"],
        content=content,
        issued_by=actor,
        issued_at=now,
        replaces=correction.certificate if correction else None,
        check_key=key,
        job=jobs.start(actor, "certificate"),
    )
    chain.append(audit.created(actor, certificate), ChainLink.Event.ISSUED)
    if any(budget.has_earlier_rulings for budget in state.budgets):
        Reassessment.objects.create(certificate=certificate)
    if correction and not hasattr(correction.certificate, "withdrawal"):
        signals.invalidated.send(Certificate, certificate=correction.certificate, actor=actor)
    signals.issued.send(Certificate, certificate=certificate, actor=actor)
    return certificate


def check_url(public_url: str, key: str) -> str:
    return public_url.rstrip("/") + reverse("certificate-check", args=[key])


def _lock_submitted(calibration: Calibration) -> Calibration:
    stored = records.lock(calibration)
    if stored.status != Status.SUBMITTED:
        raise Conflict(_("This calibration is not waiting for review."))
    return stored


def _require_ready(calibration: Calibration) -> Readiness:
    state = readiness(calibration)
    if problems := state.all_problems():
        raise invalid(problems)
    return state


def _require_accepted(warnings: list[RunWarning], acknowledged: Collection[str]) -> None:
    message, names = _("This warning has not been accepted. %(warning)s"), {each.name for each in warnings}
    problems = [
        (f"acknowledged.{each.name}", message % {"warning": each})
        for each in warnings
        if each.name not in acknowledged
    ]
    unknown = _("This calibration has no warning named %(name)s.")
    problems += [("acknowledged", unknown % {"name": name}) for name in acknowledged if name not in names]
    if problems:
        raise invalid(problems)


def _record_step(actor: User, calibration: Calibration, status: Status, **details: Any) -> None:
    """Record a step of the review with these fields, and give the calibration its new status."""
    step = Review.objects.create(
        calibration=calibration, action=status, calibration_version=calibration.version, by=actor, **details
    )
    audit.created(actor, step)
    calibration.refresh_from_db()  # A step changes the status, and nothing else that the caller has set.
    calibration.status = status
    records.save(actor, calibration)
