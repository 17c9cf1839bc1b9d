"""This module serves the page on which a sinusoidal run's tables are typed in."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from budgets import services
from budgets.bench import Bench
from budgets.places import in_run
from budgets.views.evaluating import evaluate_run
from calibrations.models import Run
from calibrations.services.readings_files import originals
from calibrations.setup import setup_of
from laboratory.errors import require
from laboratory.tabular import digits
from laboratory.views.service_calls import actor, submit_form
from procedures.sinusoidal.files import uploads
from procedures.sinusoidal.readings_form import ReadingsForm
from procedures.sinusoidal.services import save_readings
from procedures.sinusoidal.setup import Sinusoidal
from procedures.sinusoidal.tables import place_of


class SinusoidalBench(Bench):
    """This bench has tables by frequency, and sends files to a page that sorts them by load mass."""

    def page(self, request: HttpRequest) -> HttpResponse:
        if request.method == "POST":
            return _save(request, self.run)
        return _show(request, self.run, ReadingsForm(self.run))

    def upload_page(self, request: HttpRequest) -> HttpResponse:
        require(actor(request).may_calibrate)
        if request.method == "POST":
            messages.info(request, _("Nothing was changed. Please try again from here."))
        return redirect("run-uploads", self.run.pk)

    def preview_page(self, request: HttpRequest, file: int) -> HttpResponse:
        return redirect("run-uploads", self.run.pk)

    def place_of(self, field: str) -> tuple[str, str] | None:
        found = place_of(self.run.method, field)
        return (found.label, found.load.anchor) if found else None


def _save(request: HttpRequest, run: Run) -> HttpResponse:
    require(actor(request).may_calibrate)
    form = ReadingsForm(run, request.POST)
    if not submit_form(request, form, lambda: save_readings(actor(request), form.record())):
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
    suspects = list(setup_of(run).suspects(run))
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
    return render(request, "sinusoidal/templates/readings.html", context)
