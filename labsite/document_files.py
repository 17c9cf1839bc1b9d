"""The choice of the reader for `evaluate --readings`, by the procedure that the document names."""

from django.core.management.base import CommandError

from calibrations.document_files import DocumentFile, DocumentReadings
from forcemath.machines.budget_document import COMPARATORS
from forcemath.units import NEWTONS
from procedures import PROCEDURES
from traceability.tables import TABLES
from worksheets.named_columns import read_named_columns


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Return a file's readings as fields of its document."""
    if (reader := READERS.get(str(file.document.get("procedure")))) is None:
        raise CommandError(f"--readings is for these procedures: {', '.join(READERS)}.")
    return reader(file)


def _table(file: DocumentFile, name: str) -> DocumentReadings:
    unit = file.setting("force_unit", NEWTONS)
    rows, notes = read_named_columns(file.content, file.name, TABLES[name], unit, file.options)
    return DocumentReadings({name: rows}, notes, {}, name in file.document)


READERS = {each.name: each.read_for_document for each in PROCEDURES if each.read_for_document} | {
    "machine-budget": lambda file: _table(
        file, "transducers" if file.document.get("kind") in COMPARATORS else "weights"
    ),
    "machine-cmc": lambda file: _table(file, "readings"),
    "machine-comparison": lambda file: _table(file, "values"),
}
