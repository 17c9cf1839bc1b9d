"""Draft, submitted, returned, issued. Each step is taken on the version that its actor saw."""

import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.models import Calibration, Status
from calibrations.services.calibrations import lock_for_change
from certificates import chain, signals
from certificates.content import Content, content_of
from certificates.models import Certificate, ChainLink, Correction, Logo, Review
from certificates.services.numbers import next_number
from certificates.services.readiness import readiness
from certificates.statement import ChangedRecord, Statement, changed_records, statement_of
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from laboratory.services import audit, jobs, records
from laboratory.services.users import confirm_password


@transaction.atomic
def submit(actor: User, calibration: Calibration) -> None:
    lock_for_change(actor, calibration.pk)
    content = _ready_content(records.lock(calibration))
    _move(actor, calibration, Status.SUBMITTED, statement=statement_of(content))


@transaction.atomic
def return_for_rework(actor: User, calibration: Calibration, reason: str) -> None:
    require(actor.may_issue)
    _lock_submitted(calibration)
    if not reason.strip():
        raise invalid([("reason", _("Say what has to be changed."))])
    _move(actor, calibration, Status.RETURNED, reason.strip())


def took_part(actor: User, calibration: Calibration) -> bool:
    return calibration.contributors.filter(pk=actor.pk).exists()


def submissions(calibration: Calibration) -> list[Review]:
    """The latest first."""
    return list(calibration.reviews.filter(action=Review.Action.SUBMITTED).order_by("-id")[:2])


def changed_since_submission(calibration: Calibration, content: Content) -> list[ChangedRecord]:
    """The calibration is locked by then, but its customer, instrument and equipment are not."""
    return changed_records(submissions(calibration)[0].statement, statement_of(content))


def issue(actor: User, calibration: Calibration, password: str) -> Certificate:
    """The number is final from here on. If rendering fails, a retry fills the same certificate."""
    require(actor.may_issue)
    confirm_password(actor, password)
    return _issue(actor, calibration)


@transaction.atomic
def _issue(actor: User, calibration: Calibration) -> Certificate:
    stored = _lock_submitted(calibration)
    laboratory, own_work = chain.lock(), took_part(actor, calibration)
    if own_work and laboratory.four_eyes:
        raise PermissionDenied(_("You worked on this calibration, so another quality manager must issue it."))
    content = _ready_content(stored)
    if changed := changed_since_submission(calibration, content):
        message = _("Changed since the submission: %(records)s. Return it, to be submitted again.")
        raise Conflict(message % {"records": ", ".join(each.label for each in changed)})

    now, key = timezone.localtime(), secrets.token_urlsafe(16)
    content["issue"] = {
        "number": next_number(laboratory, now.date()),
        "date": now.date().isoformat(),
        "by": str(actor),
        "version": calibration.version,
        "contributors": [str(user) for user in calibration.contributors.all()],
        "four_eyes": laboratory.four_eyes,
        "own_work": own_work,
        "check_url": check_url(laboratory.public_url, key) if laboratory.check_page else "",
    }
    if logo := content["laboratory"]["logo"]:
        Logo.objects.get_or_create(sha256=logo, defaults={"png": laboratory.logo})
    _move(actor, calibration, Status.ISSUED)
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


def _ready_content(calibration: Calibration) -> Content:
    state = readiness(calibration)
    if problems := state.all_problems():
        raise invalid(problems)
    return content_of(calibration, state.budgets)


def _move(
    actor: User,
    calibration: Calibration,
    status: Status,
    reason: str = "",
    statement: Statement | None = None,
) -> None:
    step = Review.objects.create(
        calibration=calibration,
        action=status,
        calibration_version=calibration.version,
        reason=reason,
        statement=statement or {},
        by=actor,
    )
    audit.created(actor, step)
    calibration.refresh_from_db()  # A step changes the status, and nothing else that the caller has set.
    calibration.status = status
    records.save(actor, calibration)
