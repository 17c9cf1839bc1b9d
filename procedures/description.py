"""This module defines the description that each procedure exports, and hands its parts to the apps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from apriori.evidence import EVIDENCE, Evidence
from budgets.bench import BENCHES, Bench
from budgets.report import REPORTS, Report
from calibrations.document_files import DocumentFile, DocumentReadings
from calibrations.forms.run import RUN_FORMS, RunForm
from calibrations.models import Run
from calibrations.setup import SETUPS, Setup
from certificates.dcc import sections
from certificates.dcc.writer import DCC_WRITERS, DccWriter
from certificates.issued_runs import IssuedRun
from traceability.history import FORCE_STANDARDS


@dataclass(frozen=True, kw_only=True)
class Procedure:
    name: str
    """The name in documents, in the API and in the database. It never changes once it is released."""
    setup: Setup
    form: type[RunForm]
    bench: Callable[[Run], Bench]
    report: type[Report]
    dcc: DccWriter = sections

    read_for_document: Callable[[DocumentFile], DocumentReadings] | None = None
    """With it, `forcelab evaluate` takes the readings from a file."""
    evidence: Evidence | None = None
    """With it, issued runs count as a priori knowledge."""
    force_standard: Callable[[IssuedRun], dict[str, Any]] | None = None
    """With it, an issued run can become the calibration of a force standard."""

    # These are dotted paths, because the API can be imported only once all procedures are installed.
    urls: str = ""
    """A module with the `urlpatterns` of further pages."""
    api_urls: str = ""
    """A module with further `urlpatterns` under /api/v1/."""
    run_actions: str = ""
    """A class with further actions of the API's runs."""

    def install(self) -> None:
        """Hand each app the part that it looks up by the procedure's name."""
        SETUPS[self.name] = self.setup
        RUN_FORMS[self.name] = self.form
        BENCHES[self.name] = self.bench
        REPORTS[self.name] = self.report
        DCC_WRITERS[self.name] = self.dcc
        if self.evidence:
            EVIDENCE[self.name] = self.evidence
        if self.force_standard:
            FORCE_STANDARDS[self.name] = self.force_standard
