"""This module renders a study as a PDF that looks like a certificate, and says that it is none."""

from typing import Any

from django.utils.translation import get_language

from certificates.typesetting import typeset
from laboratory.models import Laboratory
from studies import charts
from studies.report import StudyReport
from studies.saved_study import SavedStudy


def render_pdf(report: StudyReport, saved: SavedStudy | None = None) -> bytes:
    """Render a study's PDF. Without `saved`, it has no letterhead or check, and needs no database."""
    assets = {"asset:shares.svg": (charts.shares(report).encode(), "image/svg+xml")}
    context: dict[str, Any] = {"report": report, "lang": get_language()}
    if saved:
        laboratory = Laboratory.current()
        context |= {"saved": saved, "study": saved.study, "laboratory": laboratory}
        assets["asset:logo.png"] = (bytes(laboratory.logo or b""), "image/png")
        if saved.check:
            assets["asset:histogram.svg"] = (charts.histogram(saved.check).encode(), "image/svg+xml")
    return typeset("studies/pdf.html", context, assets)
