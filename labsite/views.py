"""These views belong to no app: the dashboard, the validation report, the health check and the error page."""

import sys
from datetime import timedelta
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import Error, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apriori.models import Limit
from apriori.services.impact import open_impacts
from calibrations.models import Amplifier, Calibration, Machine, Status
from certificates.filters import listed
from certificates.services import reassessment
from laboratory import broker
from laboratory.api.errors import error_body
from laboratory.models import Job, Laboratory, User
from laboratory.views.service_calls import actor
from labsite.demo_progress import progress
from labsite.first_start import open_steps
from labsite.validation import validation_report
from traceability.models import MachineStudy
from traceability.services.standards import in_use

MAX_ROWS = 10
DUE_SOON = timedelta(days=60)


def dashboard(request: HttpRequest) -> HttpResponse:
    """Show what waits for this user, the equipment that is due, and the latest certificates."""
    user = actor(request)
    certificates = listed().select_related("calibration__instrument__type")
    soon = timezone.localdate() + DUE_SOON
    equipment = (Machine.objects.all(), in_use(), Amplifier.objects.all())
    context = {
        "first_steps": open_steps(user),
        "demo_pdfs_left": progress.pdfs_left,
        "workers": broker.status()["workers"],
        "queues": _work_queues(user),
        "failed": certificates.filter(job__state=Job.State.FAILED)[:MAX_ROWS],
        "impacts": open_impacts()[:MAX_ROWS] if user.may_issue else [],
        "earlier_rulings": user.may_issue and (reassessment.waiting() | reassessment.undecided()).exists(),
        "unreleased": _awaiting_release() if user.may_issue else [],
        "due": [each for records in equipment for each in records.filter(valid_until__lte=soon)],
        "certificates": certificates[:5],
    }
    return render(request, "dashboard.html", context)


def _awaiting_release() -> list[tuple[Any, Any]]:
    """Return the limits and machine studies that await release, each with its type or machine."""
    limits = Limit.objects.filter(number=None, result__isnull=False).select_related("sample__instrument_type")
    studies = MachineStudy.objects.filter(released_at=None).select_related("machine")
    return [
        *((each, each.sample.instrument_type) for each in limits[:MAX_ROWS]),
        *((each, each.machine) for each in studies[:MAX_ROWS]),
    ]


def _work_queues(user: User) -> list[dict[str, Any]]:
    """Return the lists of calibrations that concern this user, leaving out the empty ones."""
    calibrations = Calibration.objects.select_related("instrument__type", "customer")
    mine = calibrations.filter(contributors=user)
    queues = [
        (_("Waiting for your review"), Status.SUBMITTED, calibrations, user.may_issue),
        (_("Returned to you"), Status.RETURNED, mine, True),
        (_("Your drafts"), Status.DRAFT, mine, True),
        (_("With the quality manager"), Status.SUBMITTED, mine, not user.may_issue),
    ]
    return [
        {"title": title, "status": status, "calibrations": found[:MAX_ROWS], "more": len(found) > MAX_ROWS}
        for title, status, among, applies in queues
        if applies and (found := list(among.filter(status=status).order_by("id")[: MAX_ROWS + 1]))
    ]


def validation(request: HttpRequest) -> HttpResponse:
    """Run the validation cases, and show their report."""
    return render(request, "validation.html", {"report": validation_report()})


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    """Report the state of the database, the broker and the workers.

    Only the database decides the status code: without a broker, people can still work and jobs wait.
    """
    try:
        Laboratory.objects.exists()
    except Error:
        return JsonResponse({"database": "down", **broker.status()}, status=503)
    return JsonResponse({"database": "ok", **broker.status()})


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer an unhandled error with 500, or with 503 if the database is away and a retry may succeed."""
    away = isinstance(sys.exc_info()[1], OperationalError | InterfaceError)
    if not request.path.startswith("/api/"):
        return HttpResponse(render_to_string("500.html", {"away": away}), status=503 if away else 500)
    if away:
        return JsonResponse(error_body("unavailable", "The database does not answer. Try again."), status=503)
    return JsonResponse(error_body("server_error", "The server has a fault. Its log says which."), status=500)
