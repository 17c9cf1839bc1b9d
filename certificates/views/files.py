"""The list of certificates, drafts, and the PDFs themselves."""

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from calibrations.models import Calibration
from certificates.models import Certificate, Draft
from certificates.services import files
from laboratory.api.base import file_response
from laboratory.views.generic import ListPage, actor, refusals_as_messages


class CertificateTable(tables.Table):
    number = tables.Column(linkify=True)
    issued_at = tables.DateTimeColumn("Y-m-d")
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
            "calibration__instrument",
            "calibration__customer",
            "issued_at",
            "issued_by",
            "pdf",
        ]


class CertificateList(ListPage):
    queryset = Certificate.objects.defer("content").select_related(
        "calibration__instrument__type", "calibration__customer", "issued_by", "job"
    )
    table_class = CertificateTable
    title = _("Certificates")
    empty = _("None yet. A quality manager issues a certificate from a submitted calibration.")
    search_fields = [
        "number",
        "calibration__order_number",
        "calibration__instrument__serial",
        "calibration__customer__name",
    ]


def certificate_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    with refusals_as_messages(request):
        pdf, name = files.certificate_pdf(certificate)
        return file_response(pdf, "application/pdf", name)
    return redirect(certificate)


@require_POST
def request_draft(request: HttpRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    with refusals_as_messages(request):
        return redirect("draft", files.request_draft(actor(request), calibration).pk)
    return redirect(calibration)


def draft(request: HttpRequest, pk: int) -> HttpResponse:
    """The progress of a draft, and then the draft."""
    record = get_object_or_404(Draft.objects.select_related("job"), pk=pk)
    if record.pdf is None:
        return render(request, "certificates/draft.html", {"draft": record})
    pdf, name = files.draft_pdf(record)
    return file_response(pdf, "application/pdf", name, inline=True)
