from django.http import HttpRequest, HttpResponse

from budgets.exports import sheets_of
from budgets.views.results import finished
from laboratory.exports import download


def export(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    budget, report = finished(pk)
    calibration = budget.run.calibration
    name = f"{calibration} {calibration.instrument.serial} {budget.run}"
    return download(sheets_of(budget, report), name, extension)
