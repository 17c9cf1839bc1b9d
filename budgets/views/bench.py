"""The page where readings are typed, and the saves it makes by itself."""

import json
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from budgets import services
from budgets.grids import grid_of, live_state
from budgets.places import in_run
from budgets.sinusoidal import readings_page
from budgets.views.evaluating import evaluate_run
from calibrations.forms.calibration import ConditionsForm
from calibrations.models import Run
from calibrations.procedure import CONDITIONS
from calibrations.services.bench import Autosave, save_typed
from calibrations.services.calibrations import RUNS
from calibrations.services.readings_files import originals
from laboratory.errors import Conflict, require
from laboratory.views.acting import actor, seen_version

BEFORE_LOADING = ("zero_signal", "zero_signal_position", "thermal_equilibrium", "preloads")


class AutosaveForm(forms.Form):
    version = forms.IntegerField()
    tab = forms.CharField(max_length=40)
    count = forms.IntegerField()
    # The whole grid in one field: 200 steps would pass Django's limit on the number of fields.
    typed = forms.CharField(max_length=500_000)

    def clean_typed(self) -> dict[str, str]:
        try:
            typed = json.loads(self.cleaned_data["typed"])
        except ValueError:
            typed = None
        if not isinstance(typed, dict) or not all(isinstance(text, str) for text in typed.values()):
            raise ValidationError("Expected an object of texts.")
        return typed


@never_cache
def bench(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(RUNS, pk=pk)
    if run.procedure.dynamic:
        return readings_page.page(request, run)
    grid, conditions = grid_of(run), ConditionsForm(run)
    state, before = (
        live_state(run),
        [conditions[name] for name in BEFORE_LOADING if name in conditions.fields],
    )
    after = [field for field in conditions if field.name not in BEFORE_LOADING]

    # Empty cells are no fault while measuring; they are marked only once an evaluation was asked for.
    problems = services.problems(run)
    on_page = {*grid.labels, *CONDITIONS}
    if "check" in request.GET:
        state["missing"] = {field: message for field, message in problems if field in on_page}

    context: dict[str, Any] = {
        "run": run,
        "calibration": run.calibration,
        "editable": run.calibration.editable and actor(request).may_calibrate,
        "grid": grid,
        "before": before,
        "after": after,
        "setup_problems": in_run(run, (each for each in problems if each[0] not in on_page)),
        "files": originals(run),
        "bench": {
            "state": state,
            "key": f"forcelab.run.{run.pk}.{run.created_at.timestamp():.0f}",
            "lastTab": run.last_autosave.get("tab")
            if run.last_autosave.get("version") == run.version
            else None,
            "order": [
                *BEFORE_LOADING,
                *(cell.field for cell in grid.order),
                *(field.name for field in after),
            ],
            "forces": [row["force"] for row in grid.rows],
            "readsForce": run.reading_unit == run.force_unit,
            "seconds": {
                "preload": run.preload_seconds or 60,
                "dwell": run.dwell_seconds or 30,
                "zero": run.zero_wait_seconds or 30,
            },
        },
    }
    return render(request, "budgets/bench.html", context)


@require_POST
def autosave(request: HttpRequest, pk: int) -> HttpResponse:
    require(actor(request).may_calibrate)
    form = AutosaveForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"message": form.errors.as_text()}, status=400)
    typed = form.cleaned_data.pop("typed")
    try:
        run = save_typed(actor(request), pk, typed, Autosave(**form.cleaned_data))
    except Run.DoesNotExist:
        raise Http404 from None
    except Conflict as conflict:
        return JsonResponse({"message": str(conflict)}, status=409)
    except ValidationError as error:
        return JsonResponse({"message": " ".join(error.messages)}, status=400)
    return JsonResponse(live_state(run))


@require_POST
def evaluate(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(RUNS, pk=pk)
    run.version = seen_version(request)
    return evaluate_run(request, run)
