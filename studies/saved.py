"""A saved study with what lies around it today: its certificate's state, and its latest check."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from budgets.exports import findings_of
from laboratory.downloads import file_response
from laboratory.exports import Block, Sheet, download
from laboratory.exports.content import Value
from studies.check_report import CheckReport
from studies.models import Study
from studies.report import StudyReport
from studies.services.studies import stated_run


@dataclass(frozen=True)
class SavedStudy:
    study: Study

    @cached_property
    def report(self) -> StudyReport:
        return StudyReport(self.study.document, self.study.result)

    @cached_property
    def check(self) -> CheckReport | None:
        latest = self.study.checks.filter(result__isnull=False).first()
        return CheckReport(latest) if latest and latest.current else None

    def origin(self) -> list[tuple[str, str]]:
        if not (run := stated_run(self.study)):
            reference = self.study.document.get("calibration", {}).get("reference")
            return [(_("Calibration"), " · ".join(filter(None, (_("Typed values"), reference))))]
        content = run.certificate.content
        kind = content["instrument"]["type"]
        return [
            (_("Certificate"), run.certificate.number),
            (_("Run"), str(run)),
            (_("Date of calibration"), run.calibrated_on.isoformat()),
            (_("Customer"), content["customer"]["name"]),
            (_("Type"), f"{kind['manufacturer']} {kind['designation']}"),
            (_("Serial number"), content["instrument"]["serial"]),
        ]

    def cautions(self) -> list[str]:
        if not (run := stated_run(self.study)):
            return []
        found, certificate = [], run.certificate
        if hasattr(certificate, "replacement"):
            text = _("Certificate {number} has been replaced by {other}. Start a new study from that one.")
            found.append(text.format(number=certificate, other=certificate.replacement))
        elif not certificate.valid:
            found.append(_("Certificate {number} has been withdrawn.").format(number=certificate))
        if run.adjusted_since:
            found.append(
                _("The instrument was adjusted after this run. It holds only for earlier measurements.")
            )
        return found

    def file(self, extension: str) -> HttpResponse:
        name = slugify(f"{_('Study')} {self.study.pk} {self.study.title}")[:80]
        if extension != "pdf":
            return download(self._sheets(), name, extension)
        from studies.pdf import render_pdf  # WeasyPrint is heavy, and needs Pango.

        return file_response(render_pdf(self.report, self), "application/pdf", f"{name}.pdf")

    def _sheets(self) -> list[Sheet]:
        report = self.report
        findings = [*((_("Warning"), text) for text in self.cautions()), *findings_of(report)]
        saved: list[tuple[str, Value]] = [
            (_("Evaluated on"), timezone.localdate(self.study.updated_at)),
            (_("Evaluated by"), f"Forcelab {report.result['engine_version']}"),
        ]
        note = [(_("Remarks"), text)] if (text := report.document.get("note")) else []
        blocks = [
            Block([*self.origin(), *saved, *note], title=self.study.title),
            Block([*report.measurement(), *report.equation()], title=_("Measurement")),
            Block(report.summary(), title=_("Result")),
        ]
        if findings:
            blocks.append(Block(findings, title=_("Findings")))
        if sources := report.sources():
            blocks.append(Block(sources, title=_("Taken from")))
        if self.check:
            lines = [*self.check.summary(), ("k = 2", self.check.sentence)]
            blocks.append(Block(lines, title=_("Monte Carlo check")))
        tables = [*report.main_tables(), report.calibration()]
        return [Sheet(_("Summary"), blocks), *(Sheet(table.title, [Block.of(table)]) for table in tables)]
