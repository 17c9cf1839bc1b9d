"""The dashboard, the validation report and the health check."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apriori.services.impact import open_impacts
from calibrations.models import Amplifier, Calibration, Instrument, Machine, Status
from certificates.filters import listed
from laboratory.models import Job, Laboratory, User
from laboratory.views.generic import actor
from labsite.validation import validation_report
from traceability.services.standards import in_use

SHOWN = 10
DUE_SOON = timedelta(days=60)


def dashboard(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    certificates = listed().select_related("calibration__instrument__type")
    soon = timezone.localdate() + DUE_SOON
    equipment = (Machine.objects.all(), in_use(), Amplifier.objects.all())
    context = {
        "first_steps": _first_steps(user),
        "queues": _queues(user),
        "failed": certificates.filter(job__state=Job.State.FAILED)[:SHOWN],
        "impacts": open_impacts()[:SHOWN] if user.may_issue else [],
        "due": [each for records in equipment for each in records.filter(valid_until__lte=soon)],
        "certificates": certificates[:5],
    }
    return render(request, "dashboard.html", context)


def _queues(user: User) -> list[dict[str, Any]]:
    calibrations = Calibration.objects.select_related("instrument__type", "customer")
    mine = calibrations.filter(contributors=user)
    queues = [
        (_("Waiting for your review"), Status.SUBMITTED, calibrations, user.may_issue),
        (_("Returned to you"), Status.RETURNED, mine, True),
        (_("Your drafts"), Status.DRAFT, mine, True),
        (_("With the quality manager"), Status.SUBMITTED, mine, not user.may_issue),
    ]
    return [
        {"title": title, "status": status, "calibrations": found[:SHOWN], "more": len(found) > SHOWN}
        for title, status, among, applies in queues
        if applies and (found := list(among.filter(status=status).order_by("id")[: SHOWN + 1]))
    ]


def _first_steps(user: User) -> list[tuple[str, str]]:
    """What a new laboratory still lacks, with the page for it if this user may do it."""
    steps = [
        (
            Laboratory.current().name,
            _("Enter the laboratory’s name and address."),
            "laboratory",
            user.may_administer,
        ),
        (
            Machine.objects.exists(),
            _("Enter a force machine with its uncertainty."),
            "machine-new",
            user.may_keep_equipment,
        ),
        (
            User.objects.filter(role="quality_manager", is_active=True).exists(),
            _("Add a quality manager, who issues the certificates."),
            "user-new",
            user.may_administer,
        ),
        (
            Instrument.objects.exists(),
            _("Register the first instrument."),
            "instrument-new",
            user.may_calibrate,
        ),
    ]
    return [(text, url if allowed else "") for done, text, url, allowed in steps if not done]


def validation(request: HttpRequest) -> HttpResponse:
    return render(request, "validation.html", {"report": validation_report()})


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    try:
        Laboratory.objects.exists()
    except DatabaseError:
        return JsonResponse({"database": "down"}, status=503)
    return JsonResponse({"database": "ok"})
