"""A certificate's job in a warm process, against WeasyPrint alone on the same HTML."""

from unittest.mock import patch

from django.conf import settings
from django.db import transaction
from django.test import override_settings
from weasyprint import HTML

from benchmarks.measuring import in_turns, milliseconds, report
from benchmarks.site import fresh_demo
from certificates import typesetting
from certificates.models import Certificate
from certificates.tasks import render_certificate
from labsite.demo.seal import make_test_key


def annex_a() -> Certificate:
    return Certificate.objects.get(calibration__instrument__serial="SIM-1001")


def main() -> None:
    fresh_demo("issuing")
    certificate = annex_a()

    def issue() -> None:
        with transaction.atomic():
            render_certificate(certificate.job)
            assert certificate.files.get(kind="pdf").sealed_by
            transaction.set_rollback(True)

    make_test_key(key := settings.DATA_DIR / "issuing.p12")
    with override_settings(SEAL_FILE=key):
        with patch.object(typesetting, "html_as_pdf", wraps=typesetting.html_as_pdf) as spy:
            issue()
        html, assets = spy.call_args.args[:2]
        fetcher = typesetting.Assets({**typesetting.fonts(), **assets})
        ours, bare = in_turns(9, issue, lambda: HTML(string=html, url_fetcher=fetcher).write_pdf())
    report(
        "Issuing / bare WeasyPrint (at most 1.5)", ours / bare, ours <= 1.5 * bare, milliseconds(ours, bare)
    )
