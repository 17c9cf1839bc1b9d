"""This page lists the evidence against limits."""

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from apriori.models import Impact
from laboratory.views.lists import UNBROKEN, ListPage


class ImpactTable(tables.Table):
    created_at = tables.DateTimeColumn("Y-m-d", verbose_name=_("Date"), attrs=UNBROKEN)
    limit = tables.Column(_("Limit"), linkify=True)
    cause = tables.Column(_("Evidence"))
    note = tables.Column(_("Answer"), default=_("Waiting"))

    class Meta:
        model = Impact
        fields = ["created_at", "limit", "cause", "note"]

    def render_cause(self, record: Impact) -> str:
        return str(record)


class ImpactList(ListPage):
    queryset = Impact.objects.select_related("limit", "certificate").defer("certificate__content")
    table_class = ImpactTable
    title = _("Impacts")
    empty = _("No specimen has exceeded a released limit, and none has lost its certificate.")
    search_fields = ["serial", "note"]
