"""This module reads an ISO 376 document's readings from a file, for `forcelab evaluate`."""

from contextlib import suppress

from calibrations.files import FileError
from calibrations.files.for_documents import DocumentFile, DocumentReadings
from procedures.cycles.files.for_document import read_cycles


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Read the file without decreasing series, or else with them: a document does not say which it has."""
    with suppress(FileError):
        return read_cycles(file, "ISO 376 ↑")
    return read_cycles(file, "ISO 376")
