"""These views show a budget's results, the full budget of one step, the charts and the export."""

from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from budgets.exports import sheets_of
from budgets.models import Budget
from budgets.report import Report, report_of
from budgets.run_warnings import warnings_of
from budgets.services import is_current
from laboratory.downloads import chart_response
from laboratory.exports import download


def finished_budget(pk: int, step: int | None = None) -> tuple[Budget, Report]:
    budget = get_object_or_404(Budget, pk=pk, result__isnull=False)
    report = report_of(budget.document, budget.result)
    if step is not None and step >= len(report.steps):
        raise Http404
    return budget, report


def results(request: HttpRequest, pk: int) -> HttpResponse:
    budget, report = finished_budget(pk)
    current = is_current(budget)
    warnings = warnings_of(budget) if current else []
    context = {"budget": budget, "report": report, "current": current, "warnings": warnings}
    return render(request, "budgets/budget.html", context)


def step_budget(request: HttpRequest, pk: int, step: int) -> HttpResponse:
    budget, report = finished_budget(pk, step)
    context = {
        "budget": budget,
        "report": report,
        "current": is_current(budget),
        "index": step,
        "step": report.steps[step],
        "table": report.step_budget(step),
        "total": report.step_total(step),
        "inputs": report.step_inputs(step),
    }
    return render(request, "budgets/step.html", context)


def chart(request: HttpRequest, pk: int, name: str, step: int | None = None) -> HttpResponse:
    budget, report = finished_budget(pk, step)
    if name not in report.page_charts:
        raise Http404
    draw = partial(report.chart, name, step, text_as_paths=True)
    return chart_response(draw, request.path, budget.created_at)


def export(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    budget, report = finished_budget(pk)
    calibration = budget.run.calibration
    name = f"{calibration} {calibration.instrument.serial} {budget.run}"
    return download(sheets_of(budget, report), name, extension)
