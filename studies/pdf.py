"""A study as a PDF. It looks like the laboratory's certificates, and says that it is none."""

from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import get_language
from weasyprint import HTML

from certificates.pdf import FONTS, Assets, _lock, _page_counter
from laboratory.models import Laboratory
from studies import charts
from studies.report import StudyReport
from studies.saved import SavedStudy


def render_pdf(report: StudyReport, saved: SavedStudy | None = None) -> bytes:
    """Without `saved`, it needs no database."""
    assets = {
        f"asset:{style}.ttf": ((settings.FONT_DIR / f"SourceSansPro-{style}.ttf").read_bytes(), "font/ttf")
        for style in FONTS
    }
    assets["asset:shares.svg"] = (charts.shares(report).encode(), "image/svg+xml")
    context: dict[str, Any] = {"report": report, "lang": get_language(), "page_counter": _page_counter()}
    if saved:
        laboratory = Laboratory.current()
        context |= {"saved": saved, "study": saved.study, "laboratory": laboratory}
        assets["asset:logo.png"] = (bytes(laboratory.logo or b""), "image/png")
        if saved.check:
            assets["asset:histogram.svg"] = (charts.histogram(saved.check).encode(), "image/svg+xml")
    html = render_to_string("studies/pdf.html", context)
    with _lock:
        return bytes(HTML(string=html, url_fetcher=Assets(assets)).write_pdf(pdf_variant="pdf/a-3b"))
