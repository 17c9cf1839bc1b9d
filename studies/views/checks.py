"""These views start a Monte Carlo check, and draw its histogram."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from budgets.models import Budget
from laboratory.downloads import chart_response
from laboratory.errors import require
from laboratory.views.service_calls import actor, refusals_as_messages
from studies.check_report import CheckReport
from studies.forms.records import CheckForm
from studies.models import MonteCarloCheck, Study
from studies.services.checks import request_check


@require_POST
def of_study(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    return _start(request, MonteCarloCheck(study=study), study.get_absolute_url())


@require_POST
def of_budget(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, result__isnull=False)
    page, back = budget.get_absolute_url(), request.POST.get("next", "")
    # Go back to the page of one of its steps, if that is where the button was.
    page = back if back.startswith(page) and back.isprintable() else page
    return _start(request, MonteCarloCheck(budget=budget), page)


def _start(request: HttpRequest, check: MonteCarloCheck, page: str) -> HttpResponse:
    require(actor(request).may_calibrate)
    form = CheckForm(request.POST, instance=check)
    if form.is_valid():
        with refusals_as_messages(request):
            request_check(actor(request), check)
            return redirect(f"{page}#monte-carlo")
    for field in form:
        for error in field.errors:
            messages.error(request, f"{field.label}: {error}")
    return redirect(page)


def histogram(request: HttpRequest, pk: int, step: int) -> HttpResponse:
    from studies import charts  # Matplotlib takes long to load.

    check = get_object_or_404(MonteCarloCheck, pk=pk, result__isnull=False)
    if step >= len((check.result or {})["steps"]):
        raise Http404
    return chart_response(
        lambda: charts.histogram(CheckReport(check, step), text_as_paths=True), request.path, check.created_at
    )
