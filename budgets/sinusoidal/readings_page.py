"""The page with a sinusoidal run's tables."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from budgets import services
from budgets.places import in_run
from budgets.views.evaluating import evaluate_run
from calibrations.models import Run
from calibrations.services.readings_files import originals
from calibrations.sinusoidal import uploads
from calibrations.sinusoidal.procedure import Sinusoidal
from calibrations.sinusoidal.readings_form import ReadingsForm
from calibrations.sinusoidal.services import save_readings
from laboratory.errors import require
from laboratory.tabular import digits
from laboratory.views.acting import actor, submitted


def page(request: HttpRequest, run: Run) -> HttpResponse:
    if request.method != "POST":
        return _show(request, run, ReadingsForm(run))
    require(actor(request).may_calibrate)
    form = ReadingsForm(run, request.POST)
    if not submitted(request, form, lambda: save_readings(actor(request), form.record())):
        return _show(request, Run.objects.get(pk=run.pk), form)
    if "evaluate" not in request.POST:
        messages.success(request, _("The readings were saved."))
        return redirect(run)
    return evaluate_run(request, run)


def _show(request: HttpRequest, run: Run, form: ReadingsForm) -> HttpResponse:
    editable = run.calibration.editable and actor(request).may_calibrate
    # Empty tables are no fault while measuring; they are named only once an evaluation was asked for.
    problems = services.problems(run) if editable else []
    checked = "check" in request.GET and not form.is_bound
    suspects = list(run.procedure.suspects(run))
    kept = [run.kept_readings.get(field) for field, _message in suspects]
    if not form.is_bound:  # Rows that were typed since may have moved the stored ones.
        form.mark(field for field, _message in suspects)
    context: dict[str, Any] = {
        "run": run,
        "calibration": run.calibration,
        "editable": editable,
        "form": form,
        "problems": in_run(run, (each for each in problems if checked or not each[0].startswith("readings"))),
        "marked": list(zip(in_run(run, suspects), kept, strict=True)),
        "unanswered": not all(kept),
        "files": originals(run),
        "waiting": uploads.waiting(run).count(),
    }
    if editable and (static := Sinusoidal().static(run)):
        context["static"] = static | {"sensitivity": digits(static["sensitivity"], 6)}
    return render(request, "budgets/sinusoidal/readings.html", context)
