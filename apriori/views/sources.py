"""These views choose a run's a priori sources, and edit data sheet values."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from apriori.forms.records import DataSheetForm
from apriori.models import Characteristic, DataSheetValue
from apriori.services import data_sheets
from apriori.services.choice import choose
from apriori.sources.ranking import Choice, ranking
from calibrations.models import InstrumentType, Run
from calibrations.setup import setup_of
from laboratory.errors import require
from laboratory.views.records import FormPage
from laboratory.views.service_calls import actor, refusals_as_messages, seen_version
from laboratory.wording import typed


def page(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=pk)
    if setup_of(run).apriori_needed(run) is None:
        return redirect(run)
    if request.method == "POST":
        require(actor(request).may_calibrate)
        run.version = seen_version(request)
        chosen = {name: request.POST[name] for name in Characteristic.values if request.POST.get(name)}
        with refusals_as_messages(request):
            return redirect(choose(actor(request), run, chosen))
        return redirect("run-sources", pk)
    ranked = ranking(run)
    sample = {
        "instrument_type": run.calibration.instrument.type_id,
        "machine": run.machine_id,
        "direction": run.direction,
        "force_unit": run.force_unit,
        "forces": "; ".join(map(typed, run.forces)),
    }
    context = {
        "run": run,
        "calibration": run.calibration,
        "editable": run.calibration.editable and actor(request).may_calibrate,
        "choices": [_choice_context(choice) for choice in ranked.choices],
        "rests_on": ranked.rests_on,
        "sample_query": urlencode(sample),
    }
    return render(request, "apriori/sources.html", context)


def _choice_context(choice: Choice) -> dict[str, Any]:
    chosen = next((each for each in choice.candidates if each.chosen), None)
    selected = chosen or next((each for each in choice.candidates if each.best), None)
    return {"choice": choice, "label": Characteristic(choice.characteristic).label, "selected": selected}


class DataSheetPage(FormPage):
    form_class = DataSheetForm
    title = _("Add a data sheet value")
    delete_url = "data-sheet-value-delete"

    def get_record(self) -> DataSheetValue:
        if "pk" in self.kwargs:
            return get_object_or_404(DataSheetValue, pk=self.kwargs["pk"])
        kind = get_object_or_404(InstrumentType, pk=self.kwargs["type"])
        last = kind.data_sheet_values.last()
        same = {name: getattr(last, name) for name in ("document", "source", "refers_to")} if last else {}
        return DataSheetValue(instrument_type=kind, **same)

    def save(self, form: DataSheetForm) -> None:
        data_sheets.save_value(self.actor, form.record())
