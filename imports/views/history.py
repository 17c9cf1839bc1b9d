"""These pages import a folder of old workbooks, and show Forcelab's results beside theirs."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from imports.forms.history import FolderForm, PlacesForm
from imports.history import report
from imports.models import HistoryImport, ImportedFile, Outcome
from imports.services import history
from laboratory.downloads import file_response
from laboratory.errors import require
from laboratory.exports import download
from laboratory.views.lists import NUMBER, UNBROKEN, ListPage
from laboratory.views.records import FormPage
from laboratory.views.service_calls import actor, record_as_seen, refusals_as_messages, submit_form
from worksheets.errors import listed

MOST_NAMED = 12


class ImportTable(tables.Table):
    id = tables.Column(_("No."), linkify=True, localize=False)
    created_at = tables.DateColumn("Y-m-d", verbose_name=_("Date"), attrs=UNBROKEN, linkify=True)
    procedure = tables.Column(attrs=UNBROKEN)
    total = tables.Column(_("Files"), attrs=NUMBER)
    agrees = tables.Column(Outcome.AGREES.label, attrs=NUMBER)
    differs = tables.Column(Outcome.DIFFERS.label, attrs=NUMBER)
    incomplete = tables.Column(Outcome.INCOMPLETE.label, attrs=NUMBER)
    refused = tables.Column(Outcome.REFUSED.label, attrs=NUMBER)

    class Meta:
        model = HistoryImport
        fields = ["id", "created_at", "procedure", "created_by"]


class ImportList(ListPage):
    queryset = (
        HistoryImport.objects.select_related("created_by")
        .annotate(
            total=Count("files"), **{key: Count("files", Q(files__outcome=key)) for key in Outcome.values}
        )
        .order_by("-id")
    )
    table_class = ImportTable
    title = _("Old workbooks")
    empty = _(
        "No imports yet. Import a folder of your old workbooks to keep them as history, and to see "
        "Forcelab’s results beside their own."
    )
    search_fields = ["mapping_name", "created_by__username"]
    add_url, add_label = "history-import-new", _("New import")


def new(request: HttpRequest) -> HttpResponse:
    require(actor(request).may_calibrate)
    form = FolderForm(request.POST, request.FILES) if request.method == "POST" else FolderForm()

    def create() -> HistoryImport:
        files = ((each.name or "", each.read()) for each in form.workbooks())
        return history.create(
            actor(request), form.cleaned_data["pattern"], form.cleaned_data["mapping"], files
        )

    if batch := submit_form(request, form, create):
        return redirect("history-import-edit", batch.pk)
    return render(request, "imports/folder.html", {"form": form, "has_runs": history.stepped_runs().exists()})


class PlacesPage(FormPage):
    """Shows the places beside what they give in one file, and starts the import."""

    template_name = "imports/places.html"
    model = HistoryImport
    form_class = PlacesForm
    delete_url = "history-import-delete"
    has_parts = leads_on = True

    def form_valid(self, form: PlacesForm) -> HttpResponse:
        if "start" in self.request.POST:
            return super().form_valid(form)
        return self.render_to_response(self.get_context_data(form=form))

    def save(self, form: PlacesForm) -> None:
        history.start(self.actor, form.record())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        file = history.trial(self.actor, self.record)
        shown = {"file": file, "quantities": report.by_quantity(file), "count": self.record.files.count()}
        return super().get_context_data(**context) | shown


def show(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(HistoryImport.objects.select_related("job"), pk=pk)
    files = batch.files.defer("document", "result", "mapping")
    serials = sorted(set(history.unattached(batch).values_list("serial", flat=True)))
    order = [Outcome.DIFFERS, Outcome.REFUSED, Outcome.INCOMPLETE, Outcome.AGREES, Outcome.WAITING]
    context = {
        "batch": batch,
        "counts": [(Outcome(key), count) for key, count in batch.counts.items() if count],
        "files": sorted(files, key=lambda file: (order.index(Outcome(file.outcome)), not file.warnings)),
        "serials": serials,
        "named_serials": listed(serials),
        "settings": report.settings_of(batch),
    }
    return render(request, "imports/history_import.html", context)


@require_POST
def register(request: HttpRequest, pk: int) -> HttpResponse:
    batch = record_as_seen(request, HistoryImport, pk)
    with refusals_as_messages(request):
        problems = history.register_instruments(actor(request), batch)
        for problem in problems[:MOST_NAMED]:
            messages.warning(request, problem)
        if not problems:
            messages.success(request, _("Each workbook that was read is now in its instrument’s history."))
    return redirect(batch)


def export(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    batch = get_object_or_404(HistoryImport, pk=pk)
    return download(report.sheets_of(batch), f"{_('Comparison')} {batch}", extension)


def show_file(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(ImportedFile, pk=pk)
    context: dict[str, Any] = {"file": file, "quantities": report.by_quantity(file)}
    if file.result:
        context["table"] = report.own_results(file.result)
    return render(request, "imports/imported_file.html", context)


def original(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(ImportedFile, pk=pk)
    return file_response(bytes(file.content), "application/octet-stream", file.name)
