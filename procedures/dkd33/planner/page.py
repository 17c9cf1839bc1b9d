from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from apriori.labels import CHARACTERISTICS
from calibrations.models import Calibration, Instrument, Run
from laboratory.tabular import Column, Table, entered, uncertainty
from procedures.dkd33 import labels
from procedures.dkd33.budget_tables import COMPONENTS
from procedures.dkd33.planner.form import PlannerForm
from procedures.dkd33.planner.plans import Answer, make_plan
from procedures.dkd33.setup import Dkd33


def page(request: HttpRequest, pk: int) -> HttpResponse:
    instrument = get_object_or_404(Instrument, pk=pk)
    form = PlannerForm(request.GET or None, initial=_last_setup(instrument))
    context: dict[str, Any] = {"instrument": instrument, "form": form}
    if form.is_valid():
        try:
            context |= _plan_context(make_plan(form.question(instrument)), form.cleaned_data["force_unit"])
        except ValidationError as error:
            form.refuse(error)
    return render(request, "dkd33/templates/planner.html", context)


def _last_setup(instrument: Instrument) -> dict[str, Any]:
    """Return the set-up of the instrument's last run, or else of the last run of its type."""
    runs = Run.objects.filter(calibration__instrument__type=instrument.type_id).order_by("-id")
    runs = runs.filter(calibration__procedure="dkd-r-3-3")
    run = runs.filter(calibration__instrument=instrument).first() or runs.first()
    run = run or Dkd33().first_run(Calibration(instrument=instrument))
    return {
        **{name: getattr(run, name) for name in ("direction", "force_unit", "reading_unit", "resolution")},
        **{name: run.method.get(name) for name in ("model", "degree")},
        "machine": run.machine_id,
        "amplifier": run.calibration.amplifier_id,
        "forces": run.forces,
    }


def _plan_context(answer: Answer, unit: str) -> dict[str, Any]:
    sequences = answer.plan["sequences"]
    predictions = [prediction for each in sequences if (prediction := each["prediction"])]
    columns = [Column(_("Force"), "F", unit, [entered(step["force"]) for step in predictions[0]["steps"]])]
    for prediction in predictions:
        expanded = [uncertainty(step["expanded_pct"]) for step in prediction["steps"]]
        columns.append(Column(prediction["sequence"], "W", "%", expanded))
    return {
        "answer": answer,
        "sequences": [{**each, **_sequence_labels(each)} for each in sequences],
        "sources": [(CHARACTERISTICS[name], each) for name, each in answer.sources.items()],
        "steps": Table(_("Predicted W at each step"), columns),
    }


def _sequence_labels(planned: Mapping[str, Any]) -> dict[str, Any]:
    minutes = round(planned["time"]["total_seconds"] / 60)
    texts = {"label": labels.SEQUENCES[planned["sequence"]], "minutes": minutes}
    if prediction := planned["prediction"]:
        texts["evaluation_label"] = labels.EVALUATIONS[prediction["evaluation"]]
        unknown = dict.fromkeys(prediction["unknown"])
        texts["unknown"] = ", ".join(str(COMPONENTS[name][0]) for name in unknown)
    return texts
