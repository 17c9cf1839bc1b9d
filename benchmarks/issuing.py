"""This benchmark times a certificate's job in a warm process against WeasyPrint alone on the same HTML."""

import gc
from collections.abc import Callable
from functools import partial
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


def _with_its_garbage(work: Callable[[], object]) -> None:
    """Do the work and collect its garbage, which the next in turn would otherwise pay for."""
    work()
    gc.collect()


def main() -> None:
    fresh_demo("issuing")
    certificate = annex_a()

    def issue() -> None:
        with transaction.atomic():
            render_certificate(certificate.job)
            assert certificate.files.get(kind="pdf").sealed_by
            transaction.set_rollback(True)

    def bare() -> None:
        HTML(string=html, url_fetcher=fetcher).write_pdf()

    make_test_key(key := settings.DATA_DIR / "issuing.p12")
    with override_settings(SEAL_FILE=key):
        with patch.object(typesetting, "html_as_pdf", wraps=typesetting.html_as_pdf) as spy:
            issue()
        html, assets = spy.call_args.args[:2]
        fetcher = typesetting.Assets({**typesetting.fonts(), **assets})
        gc.collect()
        gc.freeze()  # Or bare WeasyPrint would search all of Django's objects for garbage.
        ours, floor = in_turns(21, partial(_with_its_garbage, issue), partial(_with_its_garbage, bare))
        gc.unfreeze()
    report(
        "Issuing / bare WeasyPrint (at most 2)", ours / floor, ours <= 2 * floor, milliseconds(ours, floor)
    )
