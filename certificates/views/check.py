"""This page lies behind a QR code. It needs no login, so it names neither the certificate nor anyone."""

from hashlib import file_digest

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from certificates.filters import listed
from certificates.forms import CheckForm
from certificates.models import Certificate
from laboratory.models import Laboratory


def is_issued_pdf(certificate: Certificate, form: CheckForm) -> bool | None:
    """Tell whether the uploaded file is the certificate's PDF. Return None while the form has no file."""
    if not form.is_valid():
        return None
    digest = file_digest(form.cleaned_data["file"].file, "sha256").hexdigest()
    return certificate.files.filter(kind="pdf", sha256=digest).exists()


@never_cache
@login_not_required
def page(request: HttpRequest, key: str) -> HttpResponse:
    if not Laboratory.current().check_page:
        raise Http404
    certificate = get_object_or_404(listed(), check_key=key)
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm()
    context = {"state": certificate.state, "check_form": form, "same": is_issued_pdf(certificate, form)}
    response = render(request, "certificates/check.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
