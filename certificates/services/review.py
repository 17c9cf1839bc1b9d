"""Draft, submitted, returned, issued. Each step is taken on the version that its actor saw."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.models import Calibration, Status
from calibrations.services.calibrations import lock_for_change
from certificates.content import content_of
from certificates.models import Certificate, NumberCounter, Review
from certificates.services.readiness import Readiness, readiness
from laboratory.errors import Conflict, invalid, require
from laboratory.models import Laboratory, User
from laboratory.services import jobs, records


@transaction.atomic
def submit(actor: User, calibration: Calibration) -> None:
    lock_for_change(actor, calibration.pk)
    records.lock(calibration)
    _require_ready(calibration)
    _move(actor, calibration, Status.SUBMITTED)


@transaction.atomic
def return_for_rework(actor: User, calibration: Calibration, reason: str) -> None:
    require(actor.may_issue)
    _lock_submitted(calibration)
    if not reason.strip():
        raise invalid([("reason", _("Say what has to be changed."))])
    _move(actor, calibration, Status.RETURNED, reason.strip())


def took_part(actor: User, calibration: Calibration) -> bool:
    return calibration.contributors.filter(pk=actor.pk).exists()


@transaction.atomic
def issue(actor: User, calibration: Calibration, password: str) -> Certificate:
    """The number is final from here on. If rendering fails, a retry fills the same certificate."""
    require(actor.may_issue)
    _lock_submitted(calibration)
    laboratory, own_work = Laboratory.current(), took_part(actor, calibration)
    if own_work and laboratory.four_eyes:
        raise PermissionDenied(_("You worked on this calibration, so another quality manager must issue it."))
    if not actor.check_password(password):
        raise invalid([("password", _("This is not your password."))])
    content = content_of(calibration, _require_ready(calibration).budgets)

    now = timezone.localtime()
    number = _next_number(laboratory.number_prefix, now.year)
    content["issue"] = {
        "number": number,
        "date": now.date().isoformat(),
        "by": str(actor),
        "own_work": own_work,
    }
    _move(actor, calibration, Status.ISSUED)
    calibration.drafts.all().delete()
    return Certificate.objects.create(
        calibration=calibration,
        number=number,
        content=content,
        issued_by=actor,
        issued_at=now,
        job=jobs.start(actor, "certificate"),
    )


def _lock_submitted(calibration: Calibration) -> None:
    if records.lock(calibration).status != Status.SUBMITTED:
        raise Conflict(_("This calibration is not waiting for review."))


def _require_ready(calibration: Calibration) -> Readiness:
    state = readiness(calibration)
    if problems := state.all_problems():
        raise invalid(problems)
    return state


def _move(actor: User, calibration: Calibration, status: Status, reason: str = "") -> None:
    Review.objects.create(
        calibration=calibration,
        action=status,
        calibration_version=calibration.version,
        reason=reason,
        by=actor,
    )
    calibration.status = status
    records.save(calibration)


def _next_number(prefix: str, year: int) -> str:
    """The counter stays locked until the approval commits, and rolls back with it: no double, no gap."""
    counter, _created = NumberCounter.objects.select_for_update().get_or_create(year=year)
    counter.last += 1
    counter.save()
    return f"{prefix}-{year}-{counter.last:04}"
