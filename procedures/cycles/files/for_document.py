"""This module reads the cycles from a file for `forcelab evaluate`, which has a document but no run."""

from dataclasses import replace

from calibrations.document_files import DocumentFile, DocumentReadings, is_positive
from calibrations.readings import as_numbers
from forcemath.units import NEWTONS
from procedures.cycles.files.readings import reader
from procedures.cycles.files.wanted import Wanted


def read_cycles(file: DocumentFile, layout: str, longer: str = "") -> DocumentReadings:
    """Read the series of one of the `LAYOUTS`, or of a `longer` one, in the document's units."""
    found = file.read_with(reader(replace(_wanted(file, layout), longer_sequence=longer)))
    readings = as_numbers(found.readings)
    if all(value is None for value in readings.get("last_preload", {}).values()):
        readings.pop("last_preload", None)  # The document may give what the file lacks.
    return DocumentReadings(readings, found.notes, found.cells, "cycles" in file.document)


def _wanted(file: DocumentFile, layout: str) -> Wanted:
    """Take from the document what is sound. The engine names any other field afterwards."""
    second, transducer = map(file.document.get, ("second_machine_from", "reference_transducer"))
    transducer = transducer if isinstance(transducer, dict) else {}
    return Wanted(
        layout,
        file.setting("force_unit", NEWTONS),
        file.setting("reading_unit"),
        file.forces,
        reference_unit=str(transducer.get("reading_unit") or ""),
        reference_in_second_machine=transducer.get("in_second_machine") is True,
        second_machine_from=second if is_positive(second) else None,
    )
