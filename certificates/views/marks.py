"""This page shows a certificate's calibration marks for a label printer (DKD-R 3-3, section 11)."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import mark_safe

from calibrations.verdict import Verdict
from certificates.forms import MarksForm
from certificates.models import Certificate
from certificates.qr import qr_svg
from certificates.services.review import check_url
from laboratory.models import Laboratory


def page(request: HttpRequest, pk: int) -> HttpResponse:
    certificate, laboratory = get_object_or_404(Certificate, pk=pk), Laboratory.current()
    components = 1 + bool(certificate.content["calibration"]["customer_amplifier"])
    form = MarksForm(request.GET or {"count": components})
    url = laboratory.check_page and check_url(laboratory.public_url, certificate.check_key)
    context = {
        "certificate": certificate,
        "content": certificate.content,
        "verdict": Verdict(certificate.verdict),
        "form": form,
        "marks": range(form.cleaned_data["count"] if form.is_valid() and certificate.valid else 0),
        "qr": url and mark_safe(qr_svg(url)),
    }
    return render(request, "certificates/marks.html", context)
