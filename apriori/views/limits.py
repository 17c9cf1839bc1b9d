"""These views show, release and withdraw a limit, and acknowledge the evidence against it."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db.models import Model
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apriori.forms.records import AcknowledgementForm, ReleaseForm
from apriori.models import DataSheetValue, Impact, Limit
from apriori.report import SampleReport, specimen_figures
from apriori.services import impact, limits
from certificates.forms import WithdrawalForm
from certificates.models import Certificate
from laboratory.downloads import chart_response
from laboratory.errors import require
from laboratory.views.service_calls import actor, submit_decision

CITED: dict[str, Any] = {"limit": Limit, "certificate": Certificate, "data-sheet": DataSheetValue}


def page(request: HttpRequest, pk: int, **forms: Any) -> HttpResponse:
    limit = get_object_or_404(Limit, pk=pk)
    batches = {each["serial"]: each["batch"] for each in limit.document["specimens"]}
    context = {
        "limit": limit,
        "report": limit.result and SampleReport(limit.result),
        "specimens": [
            each | {"figures": specimen_figures(each["values_pct"]), "batch": batches.get(each["serial"])}
            for each in limit.basis["specimens"]
        ],
        "current": limits.is_current(limit),
        "impacts": limit.impacts.select_related("acknowledged_by"),
        "certificates": limit.relied_on_by() if limit.number else [],
        "release_form": ReleaseForm(),
        "withdrawal_form": WithdrawalForm(),
        "acknowledgement_form": AcknowledgementForm(auto_id="impact_%s"),
        "waiting": limit.impacts.filter(acknowledged_at__isnull=True).last(),
    }
    return render(request, "apriori/limit.html", context | forms)


def chart(request: HttpRequest, pk: int) -> HttpResponse:
    from apriori.chart import draw  # Matplotlib is heavy, and most requests need no chart.

    limit = get_object_or_404(Limit, pk=pk, result__isnull=False)
    return chart_response(lambda: draw(limit.result), request.path, limit.created_at)


@require_POST
def release(request: HttpRequest, pk: int) -> HttpResponse:
    limit = get_object_or_404(Limit, pk=pk)

    def release_and_announce(*arguments: Any, **given: Any) -> None:
        messages.success(request, _("Released: %(record)s") % {"record": limits.release(*arguments, **given)})

    return _decide(request, limit, limit, "release_form", ReleaseForm(request.POST), release_and_announce)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    limit = get_object_or_404(Limit, pk=pk)
    return _decide(request, limit, limit, "withdrawal_form", WithdrawalForm(request.POST), limits.withdraw)


@require_POST
def acknowledge(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = get_object_or_404(Impact, pk=pk), AcknowledgementForm(request.POST, auto_id="impact_%s")
    return _decide(request, found.limit, found, "acknowledgement_form", form, impact.acknowledge)


def _decide(
    request: HttpRequest, limit: Limit, subject: Model, name: str, form: Any, service: Callable[..., Any]
) -> HttpResponse:
    require(actor(request).may_issue)
    if submit_decision(request, form, service, subject):
        return redirect(limit)
    return page(request, limit.pk, **{name: form})


def cited_record(request: HttpRequest, record: str) -> HttpResponse:
    """Redirect from a key that a budget cites, such as `limit:12`, to that record's page."""
    kind, _colon, pk = record.partition(":")
    if kind not in CITED or not pk.isdecimal():
        raise Http404
    return redirect(get_object_or_404(CITED[kind], pk=pk))
