"""These views show and edit type samples and their specimens."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apriori.forms.records import VALUE_LABELS, SampleForm, SpecimenForm, TableForm
from apriori.models import Characteristic, Limit, Specimen, TypeSample
from apriori.models.choices import SYMBOLS
from apriori.models.sample import specimens_of
from apriori.report import specimen_figures
from apriori.services import limits, samples, specimens
from apriori.table import Wanted, read_table
from calibrations.forms.files import ask_about_masses
from calibrations.views.pending_upload import packed, unpacked
from certificates.models import Certificate
from laboratory.errors import require
from laboratory.views.lists import ListPage
from laboratory.views.records import FormPage
from laboratory.views.service_calls import actor, refusals_as_messages
from worksheets import FileError


class SampleTable(tables.Table):
    name = tables.Column(_("Type sample"), linkify=True, order_by="id")
    steps = tables.Column(_("Force steps"), orderable=False)
    limits = tables.Column(_("Released limits"), orderable=False)

    class Meta:
        model = TypeSample
        fields = ["name", "instrument_type", "machine", "direction", "steps", "limits"]

    def render_limits(self, record: TypeSample) -> str:
        released = (each for each in record.limits.all() if each.state == Limit.State.RELEASED)
        return ", ".join(map(str, released)) or "–"


class SampleList(ListPage):
    queryset = TypeSample.objects.select_related("instrument_type", "machine").prefetch_related(
        Prefetch("limits", Limit.objects.select_related("withdrawal").defer("document", "basis", "result"))
    )
    table_class = SampleTable
    title = _("Type samples")
    empty = _("No type samples yet. Three full calibrations of one type give a limit for reduced sequences.")
    search_fields = ["instrument_type__manufacturer", "instrument_type__designation", "machine__name"]
    add_url, add_label = "type-sample-new", _("New type sample")


class SamplePage(FormPage):
    model = TypeSample
    form_class = SampleForm
    title = _("New type sample")
    delete_url = "type-sample-delete"

    def get_initial(self) -> dict[str, Any]:
        return {name: value for name, value in self.request.GET.items() if name in samples.DEFINING_FIELDS}

    def save(self, form: SampleForm) -> None:
        samples.save_sample(self.actor, form.record())


class SpecimenPage(FormPage):
    form_class = SpecimenForm
    title = _("Add a specimen")

    def get_record(self) -> Specimen:
        if "pk" in self.kwargs:
            return get_object_or_404(Specimen, pk=self.kwargs["pk"])
        return Specimen(sample=get_object_or_404(TypeSample, pk=self.kwargs["sample"]))

    def save(self, form: SpecimenForm) -> None:
        specimens.save_specimen(self.actor, form.record())


def page(request: HttpRequest, pk: int) -> HttpResponse:
    with_limits = TypeSample.objects.prefetch_related("limits__job", "limits__withdrawal")
    sample = get_object_or_404(with_limits, pk=pk)
    listed = specimens_of(sample)
    versions = [(each, bool(each.number) or limits.is_current(each, listed)) for each in sample.limits.all()]
    context = {
        "sample": sample,
        "specimens": [(each, _lines(each)) for each in listed],
        "counted": sum(each.counted for each in listed),
        "offers": specimens.offers(sample),
        "limits": versions,
        "settled": any(limits.is_current(each, listed) for each in sample.limits.all()),
    }
    return render(request, "apriori/sample.html", context)


def _lines(specimen: Specimen) -> list[tuple[str, list[Any]]]:
    given = ((name, specimen.values_of(name)) for name in Characteristic.values)
    return [(SYMBOLS[name], specimen_figures(values)) for name, values in given if values]


@require_POST
def take_in(request: HttpRequest, pk: int, certificate: int) -> HttpResponse:
    sample = get_object_or_404(TypeSample, pk=pk)
    specimen = Specimen(sample=sample, certificate=get_object_or_404(Certificate, pk=certificate))
    with refusals_as_messages(request):
        specimens.save_specimen(actor(request), specimen)
    return redirect(sample)


@require_POST
def derive(request: HttpRequest, pk: int) -> HttpResponse:
    sample = get_object_or_404(TypeSample, pk=pk)
    with refusals_as_messages(request):
        derived = limits.derive(actor(request), sample)
        return redirect(derived[0] if len(derived) == 1 else sample)
    return redirect(sample)


def import_table(request: HttpRequest, pk: int) -> HttpResponse:
    require(actor(request).may_calibrate)
    sample = get_object_or_404(TypeSample, pk=pk)
    form = TableForm(request.POST.copy(), request.FILES) if request.method == "POST" else TableForm()
    context: dict[str, Any] = {"sample": sample, "form": form}
    if form.is_valid():
        given = form.cleaned_data
        try:
            pasted = given["pasted"] and ("table.txt", given["pasted"].encode())
            name, content = given["file"] or pasted or unpacked(given["carried"])
            form.data["carried"] = packed(name, content)  # type: ignore[index]
            wanted = Wanted.of(sample, given)
            table = read_table(content, name, wanted)
            arguments = (actor(request), sample, given["characteristic"], table, given["origin"])
            if "confirm" in request.POST:
                count = len(specimens.import_specimens(*arguments))
                messages.success(request, _("Specimens imported: %(count)s.") % {"count": count})
                return redirect(sample)
            specimens.rehearse_import(*arguments)
            context |= {"table": table, "label": VALUE_LABELS[f"{given['characteristic']}_pct"]}
        except FileError as error:
            ask_about_masses(form, error)
            for message in error.messages:
                form.add_error(error.option if error.option in form.fields else None, message)
        except ValidationError as error:
            form.refuse(error)
    return render(request, "apriori/import.html", context)
