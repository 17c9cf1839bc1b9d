"""This module reads an ISO 376 document's readings from a file, for `forcelab evaluate`."""

from calibrations.document_files import DocumentFile, DocumentReadings
from procedures.cycles.files.for_document import read_cycles


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Read the file with or without decreasing series: a document does not say which it has."""
    return read_cycles(file, "ISO 376 ↑", "ISO 376")
