import json
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

import forcemath
from apriori.report import SampleReport
from budgets.report import REPORTS
from budgets.section import ReportSummary
from budgets.text import as_text
from calibrations import mapping_json
from calibrations.document_files import DocumentFile
from certificates.content import content_of_document
from forcemath.units import MASS_AS_FORCE
from laboratory.errors import problem_messages
from laboratory.models import CertificateLanguage
from laboratory.wording import written_in
from labsite.document_files import read_for_document
from studies.report import StudyReport
from traceability.reports import MACHINE_REPORTS
from worksheets import MAX_BYTES, FileError, Options
from worksheets.mapping import Mapping


class Command(BaseCommand):
    help = "Evaluate one document. Nothing is stored, and no database is needed."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("document", type=Path, help="a JSON document, such as examples/sequence-a.json")
        parser.add_argument("--readings", type=Path, metavar="FILE", help="take the readings from this file")
        parser.add_argument("--mapping", type=Path, metavar="FILE", help="what its columns hold, as JSON")
        parser.add_argument("--sheet", default="", help="the sheet that holds them, if several could")
        parser.add_argument(
            "--decimal-sign", default="", choices=[".", ","], help="if the file leaves it open"
        )
        parser.add_argument(
            "--mass-as-force",
            action="append",
            default=[],
            choices=list(MASS_AS_FORCE),
            help="confirm that the file means kgf by kg, tf by t, or lbf by lb",
        )
        parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
        parser.add_argument("--pdf", type=Path, metavar="OUT", help="write a draft certificate")
        parser.add_argument(
            "--language", default="en", choices=CertificateLanguage.values, help="of the tables and the PDF"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with written_in(options["language"].split("+")[0]):
            document, cells = _load(options["document"]), {}
            if options["readings"]:
                choices = Options(
                    options["decimal_sign"],
                    options["sheet"],
                    tuple(options["mass_as_force"]),
                    mapping=options["mapping"] and _load_mapping(options["mapping"]),
                )
                cells = self._take_readings(document, options["readings"], choices)
            elif options["mapping"]:
                raise CommandError("--mapping says how a file is read. Name that file with --readings.")
            result = _evaluate(document, cells)
            report = _report(document, result)
            if options["pdf"]:
                _write(options["pdf"], _pdf(report, document, result, options["language"]))
            self.stdout.write(json.dumps(result, indent=2) if options["json"] else as_text(report))

    def _take_readings(self, document: dict[str, Any], path: Path, choices: Options) -> dict[str, str]:
        """Put a file's readings into the document, and return the cell that each field was read from."""
        try:
            found = read_for_document(DocumentFile(document, _read(path), path.name, choices))
        except FileError as error:
            lines = [f"{path} was refused:", *error.messages, *_way_out(error)]
            raise CommandError("\n  ".join(lines)) from None
        for note in found.notes:
            self.stderr.write(note, lambda text: text)
        readings = found.readings
        if document.get("forces", readings.get("forces")) != readings.get("forces"):
            raise CommandError(
                f"The forces of the document are not those of {path}: {readings.get('forces')}."
            )
        if found.replaces_own:
            self.stderr.write(
                f"The document's own readings were replaced by those of {path}.", lambda text: text
            )
        document.update(readings)
        return found.cells


def _way_out(error: FileError) -> list[str]:
    """Say which flag settles a refusal. For an unclear layout, give the proposed mapping too."""
    if error.option == "mapping" and error.mapping:
        advice = "Check this proposed mapping, save it as mapping.json, and add --mapping mapping.json:"
        return [f"{advice}\n{mapping_json.written(error.mapping.as_data()).rstrip()}"]
    answer = f" {error.choices[0]}" if error.option == "mass_as_force" else ""
    return [f"Settle it with --{error.option.replace('_', '-')}{answer}."] if error.option else []


def _load_mapping(path: Path) -> Mapping:
    try:
        return mapping_json.parsed(_read(path))
    except ValidationError as error:
        lines = [f"The mapping {path} was refused:", *mapping_json.named_problems(error)]
        raise CommandError("\n  ".join(lines)) from None


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _value in pairs]
    if len(set(names)) < len(names):
        raise CommandError(f"The document gives {next(n for n in names if names.count(n) > 1)} twice.")
    return dict(pairs)


def _load(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(_read(path), object_pairs_hook=_once_each)
    except UnicodeDecodeError:
        raise CommandError(
            f"{path} is not JSON in UTF-8. A file of readings goes behind --readings."
        ) from None
    except (ValueError, RecursionError) as error:
        raise CommandError(
            f"{path} is not JSON: {error}. A file of readings goes behind --readings."
        ) from None
    if not isinstance(document, dict):
        raise CommandError(f"{path} must hold one JSON object.")
    return document


def _evaluate(document: dict[str, Any], cells: dict[str, str]) -> dict[str, Any]:
    try:
        return forcemath.evaluate(document)
    except forcemath.InvalidDocument as error:
        lines = [
            f"{field} (cell {cells[field]}): {message}" if field in cells else f"{field}: {message}"
            for field, message in problem_messages(error.problems)
        ]
        raise CommandError("\n  ".join(["The document was refused:", *lines])) from None


def _report(document: dict[str, Any], result: dict[str, Any]) -> ReportSummary:
    reports: dict[str, Callable[[dict[str, Any], Any], ReportSummary]] = {
        **REPORTS,
        **MACHINE_REPORTS,
        "type-sample": lambda _document, result: SampleReport(result),
        "in-use": StudyReport,
    }
    return reports[document["procedure"]](document, result)


def _pdf(report: ReportSummary, document: dict[str, Any], result: dict[str, Any], language: str) -> bytes:
    # WeasyPrint is heavy and needs Pango, so it is imported only for a PDF.
    if isinstance(report, StudyReport):
        from studies.pdf import render_pdf as render_study

        return render_study(report)
    if not getattr(report, "certificate_template", ""):
        raise CommandError(f"The procedure {result['procedure']} has no certificate. Leave out --pdf.")
    from certificates.pdf import render_pdf

    return render_pdf(content_of_document(document, result, language))


def _write(path: Path, pdf: bytes) -> None:
    try:
        path.write_bytes(pdf)
    except OSError as error:
        raise CommandError(f"{path} cannot be written: {error.strerror}.") from None
