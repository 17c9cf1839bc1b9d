"""This page lists the certificates."""

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from calibrations.tables import VerdictTable
from certificates.filters import CertificateFilter, listed, with_items
from certificates.models import Certificate
from laboratory.views.lists import UNBROKEN, ListPage


class CertificateTable(VerdictTable):
    number = tables.Column(linkify=True, attrs=UNBROKEN)
    state = tables.TemplateColumn(
        template_name="certificates/state_alone.html", verbose_name=_("Status"), orderable=False
    )
    calibration__calibrated_on = tables.DateColumn("Y-m-d", attrs=UNBROKEN)
    issued_at = tables.DateTimeColumn("Y-m-d", attrs=UNBROKEN)
    issued_by = tables.Column(_("Issued by"))
    pdf = tables.TemplateColumn(
        template_name="certificates/pdf_link.html",
        verbose_name="PDF",
        orderable=False,
        exclude_from_export=True,
    )

    class Meta:
        model = Certificate
        fields = [
            "number",
            "state",
            "verdict",
            "calibration__instrument",
            "calibration__customer",
            "calibration__calibrated_on",
            "issued_at",
            "issued_by",
            "pdf",
        ]

    def value_state(self, record: Certificate) -> str:
        return str(record.state.label)


class CertificateList(ListPage):
    queryset = with_items(listed())
    table_class = CertificateTable
    filterset_class = CertificateFilter
    title = _("Certificates")
    empty = _("No certificates yet. A quality manager issues one from a submitted calibration.")
    search_fields = [
        "number",
        "calibration__order_number",
        "calibration__instrument__serial",
        "calibration__customer__name",
    ]
