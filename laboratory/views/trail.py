"""This page lists the audit trail, and exports it with one row for each changed value."""

from itertools import islice
from typing import Any

import django_tables2 as tables
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.exports import Block, Sheet
from laboratory.models import AuditEntry
from laboratory.tabular import entered
from laboratory.trail import TrailFilter, changes_of, kind_label
from laboratory.views import lists
from laboratory.views.lists import UNBROKEN, ListPage

HEAD = [
    *(_("Time"), _("User"), _("Through"), _("Action")),
    *(_("Record"), _("No."), _("Name"), _("Calibration")),
    *(_("Field"), _("Old value"), _("New value")),
]


class TrailTable(tables.Table):
    at = tables.Column(attrs=UNBROKEN)
    by = tables.Column(empty_values=())
    kind = tables.Column()
    changes = tables.Column()

    class Meta:
        model = AuditEntry
        fields = ["at", "by", "kind", "changes"]
        orderable = False

    def render_at(self, record: AuditEntry) -> str:
        return f"{timezone.localtime(record.at):%Y-%m-%d %H:%M:%S}"

    def render_by(self, record: AuditEntry) -> str:
        return render_to_string("laboratory/trail_actor.html", {"entry": record})

    def render_kind(self, record: AuditEntry) -> str:
        kind = kind_label(record.kind)
        return render_to_string("laboratory/trail_record.html", {"entry": record, "kind": kind})

    def render_changes(self, record: AuditEntry) -> str:
        changes = changes_of(record)
        return render_to_string("laboratory/trail_changes.html", {"entry": record, "changes": changes})


class TrailList(ListPage):
    queryset = AuditEntry.objects.select_related("by")
    table_class = TrailTable
    filterset_class = TrailFilter
    title = _("Audit trail")
    empty = _("Nothing has been changed yet.")
    search_fields = ["label"]

    def export_sheet(self) -> Sheet | None:
        every = (row for entry in self.object_list.iterator() for row in _rows(entry))
        rows = list(islice(every, lists.MOST_EXPORTED + 1))
        return Sheet(self.title, [Block(rows, [HEAD])]) if len(rows) <= lists.MOST_EXPORTED else None


def _rows(entry: AuditEntry) -> list[list[Any]]:
    facts = [
        timezone.localtime(entry.at).isoformat(" ", "seconds"),
        entry.by.username if entry.by else "",
        entry.get_channel_display(),
        entry.get_action_display(),
        kind_label(entry.kind),
        entered(entry.record_id),
        entry.label,
        entered(entry.calibration) if entry.calibration else None,
    ]
    return [[*facts, change.label, change.old, change.new] for change in changes_of(entry)]
