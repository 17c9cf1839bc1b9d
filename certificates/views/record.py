"""Issued certificates: their list, the page that answers an assessor, and their marks."""

from collections.abc import Callable
from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from budgets.models import Budget
from budgets.reports import report_of
from calibrations.models import Direction, Stage
from certificates import verification
from certificates.filters import CertificateFilter, listed
from certificates.forms import CheckForm, CorrectionForm, MarksForm, WithdrawalForm
from certificates.models import Certificate
from certificates.qr import qr_svg
from certificates.services import amendment
from certificates.services.review import check_url
from certificates.views.check import is_issued_pdf
from laboratory.errors import require
from laboratory.models import AuditEntry, Laboratory
from laboratory.trail import changes_of, kind_label
from laboratory.views.acting import actor, decided
from laboratory.views.lists import ListPage

SHOWN_CHANGES = 30
ENTERED = ("calibration", "run", "readingsfile", "correction")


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


def page(request: HttpRequest, pk: int, **more: Any) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.select_related("job", "calibration"), pk=pk)
    content = certificate.content
    budgets = Budget.objects.filter(pk__in=[run["budget"] for run in content["runs"]])
    entries = AuditEntry.objects.filter(calibration=certificate.calibration_id)
    context = {
        "certificate": certificate,
        "content": content,
        "runs": [
            run
            | {
                "name": f"{Direction(run['direction']).label} · {Stage(run['stage']).label}",
                "report": report_of(run["document"], run["result"]),
            }
            for run in content["runs"]
        ],
        "reviews": certificate.calibration.reviews.select_related("by").defer("statement"),
        "files": certificate.files.defer("content"),
        "differences": [
            *verification.of_certificate(certificate),
            *(each for budget in budgets for each in verification.of_budget(budget)),
        ],
        "entries": [
            (entry, kind_label(entry.kind), changes_of(entry))
            for entry in entries.filter(kind__in=ENTERED).select_related("by")[:SHOWN_CHANGES]
        ],
        **_dependencies(certificate),
        "entry_count": entries.count(),
        "check_form": CheckForm(),
        "correction_form": CorrectionForm(auto_id="correction_%s"),
        "withdrawal_form": WithdrawalForm(auto_id="withdrawal_%s"),
    }
    return render(request, "certificates/record.html", context | more)


def _dependencies(certificate: Certificate) -> dict[str, list[Certificate]]:
    """Among the instrument's certificates, which took an a priori value from which."""
    others = list(Certificate.objects.filter(calibration__instrument=certificate.calibration.instrument_id))
    cited = _cited(certificate)
    return {
        "citing": [each for each in others if certificate.record in _cited(each)],
        "lapsed": [each for each in others if each.record in cited and not each.valid],
    }


def _cited(certificate: Certificate) -> set[str]:
    runs = certificate.content["runs"]
    return {value.get("record", "") for run in runs for value in run["method"].get("apriori", {}).values()}


@require_POST
def check_file(request: HttpRequest, pk: int) -> HttpResponse:
    certificate, form = get_object_or_404(Certificate, pk=pk), CheckForm(request.POST, request.FILES)
    return page(request, pk, check_form=form, same=is_issued_pdf(certificate, form))


@require_POST
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    require(actor(request).may_calibrate)
    form = CorrectionForm(request.POST, auto_id="correction_%s")
    return _amend(request, pk, "correction_form", form, amendment.open_correction)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    require(actor(request).may_issue)
    form = WithdrawalForm(request.POST, auto_id="withdrawal_%s")
    return _amend(request, pk, "withdrawal_form", form, amendment.withdraw)


def _amend(request: HttpRequest, pk: int, name: str, form: Any, service: Callable[..., Any]) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    if outcome := decided(request, form, service, certificate):
        return redirect(outcome)
    return page(request, pk, **{name: form})


def marks(request: HttpRequest, pk: int) -> HttpResponse:
    certificate, laboratory = get_object_or_404(Certificate, pk=pk), Laboratory.current()
    components = 1 + bool(certificate.content["calibration"]["customer_amplifier"])
    form = MarksForm(request.GET or {"count": components})
    context = {
        "certificate": certificate,
        "content": certificate.content,
        "form": form,
        "marks": range(form.cleaned_data["count"] if form.is_valid() and certificate.valid else 0),
        "qr": laboratory.check_page
        and mark_safe(qr_svg(check_url(laboratory.public_url, certificate.check_key))),
    }
    return render(request, "certificates/marks.html", context)
