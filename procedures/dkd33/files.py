"""This module reads a DKD-R 3-3 document's readings from a file, for `forcelab evaluate`."""

from calibrations.document_files import DocumentFile, DocumentReadings
from forcemath.dkd33.sequences import SEQUENCES
from procedures.cycles.files.for_document import read_cycles


def read_for_document(file: DocumentFile) -> DocumentReadings:
    return read_cycles(file, file.setting("sequence", SEQUENCES))
