"""A certificate's job in a warm process, against WeasyPrint alone on the same HTML."""

import gc
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

import matplotlib
from django.conf import settings
from django.db import transaction
from django.test import override_settings
from matplotlib.figure import Figure
from weasyprint import HTML

from benchmarks.measuring import in_turns, milliseconds, report
from benchmarks.site import fresh_demo
from budgets import plotting
from certificates import typesetting
from certificates.models import Certificate
from certificates.tasks import render_certificate
from laboratory import table_fit
from laboratory.collector import collector_paused
from labsite.demo.seal import make_test_key


def annex_a() -> Certificate:
    return Certificate.objects.get(calibration__instrument__serial="SIM-1001")


def _with_its_garbage(work: Callable[[], object]) -> None:
    """Else the next in turn would pay for collecting it."""
    work()
    gc.collect()


def _plain_svg(figure: Figure) -> str:
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        return plotting.matplotlib_svg(figure)


def main() -> None:
    fresh_demo("issuing")
    certificate = annex_a()

    def issue() -> None:
        with transaction.atomic():
            render_certificate(certificate.job)
            assert certificate.files.get(kind="pdf").sealed_by
            transaction.set_rollback(True)

    def bare() -> Callable[[], object]:
        with patch.object(typesetting, "html_as_pdf", wraps=typesetting.html_as_pdf) as spy:
            issue()
        html, assets = spy.call_args.args[:2]
        fetcher = typesetting.Assets({**typesetting.fonts(), **assets})
        return lambda: HTML(string=html, url_fetcher=fetcher).write_pdf()

    make_test_key(key := settings.DATA_DIR / "issuing.p12")
    with override_settings(SEAL_FILE=key):
        # The product's own templates and charts, with automatic table layout and Matplotlib's SVG.
        with (
            patch.object(plotting, "lean_svg", _plain_svg),
            patch.object(table_fit, "fit", return_value=None),
        ):
            plain = bare()
        simple = bare()
        works = [issue, simple, collector_paused()(simple), plain]
        gc.collect()
        gc.freeze()  # Or bare WeasyPrint would search all of Django's objects for garbage.
        ours, floor, paused, higher = in_turns(21, *(partial(_with_its_garbage, work) for work in works))
        gc.unfreeze()
    for title, part, whole, most in (
        ("Issuing / bare WeasyPrint (at most 1.5)", ours, floor, 1.5),
        ("The same, with the collector paused in both (at most 1.5)", ours, paused, 1.5),
        ("Bare WeasyPrint, our tables and SVG / plain (below 1)", floor, higher, 1),
    ):
        report(title, part / whole, part < most * whole, milliseconds(part, whole))
