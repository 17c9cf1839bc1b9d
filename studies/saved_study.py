"""This module joins a saved study with its certificate's present state and its latest check."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from studies.check_report import CheckReport
from studies.models import Study
from studies.report import StudyReport
from studies.services.studies import starting_run_of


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
        if not (run := starting_run_of(self.study)):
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
        """Return the reasons why the study's certificate may no longer hold."""
        if not (run := starting_run_of(self.study)):
            return []
        found, certificate = [], run.certificate
        if hasattr(certificate, "replacement"):
            text = _("Certificate {number} has been replaced by {other}. Start a new study from that one.")
            found.append(text.format(number=certificate, other=certificate.replacement))
        elif not certificate.valid:
            found.append(_("Certificate {number} has been withdrawn.").format(number=certificate))
        if run.adjusted_since:
            text = _("The instrument was adjusted after this run. It holds only for earlier measurements.")
            found.append(text)
        return found
