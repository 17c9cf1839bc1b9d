"""This module reads the cycles from a file for `forcelab evaluate`, which has a document but no run."""

from calibrations.files.for_documents import DocumentFile, DocumentReadings
from calibrations.readings import as_numbers
from forcemath.units import NEWTONS
from procedures.cycles.files.readings import read_readings


def read_cycles(file: DocumentFile, layout: str) -> DocumentReadings:
    """Read the series of one of the `LAYOUTS`, in the document's units."""
    found = read_readings(
        file.content,
        file.name,
        sequence=layout,
        force_unit=file.setting("force_unit", NEWTONS),
        reading_unit=file.setting("reading_unit"),
        options=file.options,
    )
    readings = as_numbers(found.readings)
    if all(value is None for value in readings.get("last_preload", {}).values()):
        readings.pop("last_preload", None)  # The document may give what the file lacks.
    return DocumentReadings(readings, found.notes, found.cells, "cycles" in file.document)
