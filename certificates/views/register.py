"""The list of certificates."""

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from certificates.filters import CertificateFilter, listed
from certificates.models import Certificate
from laboratory.views.lists import ListPage


class CertificateTable(tables.Table):
    number = tables.Column(linkify=True, attrs={"td": {"class": "whole-words"}})
    state = tables.TemplateColumn(
        template_name="certificates/state.html", verbose_name=_("Status"), orderable=False
    )
    calibration__calibrated_on = tables.DateColumn("Y-m-d", attrs={"td": {"class": "whole-words"}})
    issued_at = tables.DateTimeColumn("Y-m-d", attrs={"td": {"class": "whole-words"}})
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
    queryset = listed().select_related("calibration__instrument__type", "calibration__customer")
    table_class = CertificateTable
    filterset_class = CertificateFilter
    title = _("Certificates")
    empty = _("None yet. A quality manager issues a certificate from a submitted calibration.")
    search_fields = [
        "number",
        "calibration__order_number",
        "calibration__instrument__serial",
        "calibration__customer__name",
    ]
