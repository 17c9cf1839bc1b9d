"""This module reads an ISO 376 document's readings from a file, for `forcelab evaluate`."""

from contextlib import suppress

from calibrations.document_files import DocumentFile, DocumentReadings
from procedures.cycles.files.for_document import read_cycles
from worksheets import FileError


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Read the file without decreasing series, or else with them: a document does not say which it has."""
    with suppress(FileError):
        return read_cycles(file, "ISO 376 ↑")
    return read_cycles(file, "ISO 376")
