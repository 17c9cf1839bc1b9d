"""These pages list, import, rename and export the saved mappings."""

from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from calibrations import mapping_json
from calibrations.forms.mappings import ImportForm, RenameForm
from calibrations.mapping_table import worded_columns
from calibrations.models import SavedMapping
from calibrations.services import mappings
from laboratory.downloads import file_response
from laboratory.views.lists import UNBROKEN, ListPage
from laboratory.views.records import FormPage, RecordPage


class MappingTable(tables.Table):
    name = tables.Column(linkify=True)
    headings = tables.Column(_("Headings"), orderable=False)
    updated_at = tables.DateTimeColumn(verbose_name=_("Changed"), format="Y-m-d", attrs=UNBROKEN)

    class Meta:
        model = SavedMapping
        fields = ["name", "procedure", "headings", "updated_at"]


class MappingList(ListPage):
    model = SavedMapping
    table_class = MappingTable
    title = _("Saved mappings")
    empty = _("No saved mappings yet. Give one a name when you take over the readings of a file.")
    search_fields = SavedMapping.searched
    add_url, add_label = "mapping-new", _("Import a mapping")


class MappingForm(FormPage):
    model = SavedMapping
    title = _("Import a mapping")
    delete_url = "mapping-delete"

    def get_form_class(self) -> Any:
        return RenameForm if self.record.pk else ImportForm

    def save(self, form: RenameForm | ImportForm) -> None:
        mappings.save(self.actor, form.record())


class MappingPage(RecordPage):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        text, columns = mapping_json.written(self.object.mapping), list(worded_columns(self.object))
        return super().get_context_data(text=text, columns=columns, **kwargs)


def as_download(data: dict[str, Any], name: str) -> HttpResponse:
    return file_response(mapping_json.written(data).encode(), "application/json", f"{name}.mapping.json")


def export(request: HttpRequest, pk: int) -> HttpResponse:
    saved = get_object_or_404(SavedMapping, pk=pk)
    return as_download(saved.mapping, saved.name)
