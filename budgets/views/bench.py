"""These views serve a run's bench: the pages that its procedure brings, and what those pages post."""

import json

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from budgets.bench import bench_of, live_state
from budgets.views.evaluating import evaluate_run
from calibrations.models import Run
from calibrations.services.bench import Autosave, save_typed
from calibrations.services.calibrations import RUNS
from calibrations.services.kept_readings import keep_reading
from laboratory.errors import Conflict, require
from laboratory.views.service_calls import actor, record_as_seen, refusals_as_messages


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
    return bench_of(get_object_or_404(RUNS, pk=pk)).page(request)


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    return bench_of(get_object_or_404(RUNS, pk=pk)).upload_page(request)


@never_cache
def preview(request: HttpRequest, pk: int, file: int) -> HttpResponse:
    run = get_object_or_404(RUNS, pk=pk)
    require(actor(request).may_calibrate)
    return bench_of(run).preview_page(request, file)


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
    return evaluate_run(request, record_as_seen(request, RUNS, pk))


@require_POST
def keep(request: HttpRequest, pk: int) -> HttpResponse:
    """Keep a marked reading with the user's reason, from a page that has no autosave."""
    run = record_as_seen(request, RUNS, pk)
    with refusals_as_messages(request):
        keep_reading(actor(request), run, request.POST.get("field", ""), request.POST.get("reason", ""))
    return redirect(run.calibration)
