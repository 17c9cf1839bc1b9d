"""This module makes a saved study into a file to download: a PDF, a workbook or CSV."""

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from budgets.exports import findings_of
from laboratory.downloads import file_response
from laboratory.exports import Block, Sheet, download
from laboratory.exports.content import Value
from studies.saved_study import SavedStudy


def study_file(saved: SavedStudy, extension: str) -> HttpResponse:
    name = slugify(f"{_('Study')} {saved.study.pk} {saved.study.title}")[:80]
    if extension != "pdf":
        return download(_sheets(saved), name, extension)
    from studies.pdf import render_pdf  # WeasyPrint is heavy, and needs Pango.

    return file_response(render_pdf(saved.report, saved), "application/pdf", f"{name}.pdf")


def _sheets(saved: SavedStudy) -> list[Sheet]:
    report = saved.report
    findings = [*((_("Warning"), text) for text in saved.cautions()), *findings_of(report)]
    evaluated: list[tuple[str, Value]] = [
        (_("Evaluated on"), timezone.localdate(saved.study.updated_at)),
        (_("Evaluated by"), f"Forcelab {report.result['engine_version']}"),
    ]
    note = [(_("Remarks"), text)] if (text := report.document.get("note")) else []
    blocks = [
        Block([*saved.origin(), *evaluated, *note], title=saved.study.title),
        Block([*report.measurement(), *report.equation()], title=_("Measurement")),
        Block(report.summary(), title=_("Result")),
    ]
    if findings:
        blocks.append(Block(findings, title=_("Findings")))
    if sources := report.sources():
        blocks.append(Block(sources, title=_("Taken from")))
    if saved.check:
        lines = [*saved.check.summary(), ("k = 2", saved.check.sentence)]
        blocks.append(Block(lines, title=_("Monte Carlo check")))
    tables = [*report.main_tables(), report.calibration()]
    return [Sheet(_("Summary"), blocks), *(Sheet(table.title, [Block.of(table)]) for table in tables)]
