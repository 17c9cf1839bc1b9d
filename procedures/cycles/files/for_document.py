"""This module reads the cycles from a file for `forcelab evaluate`, which has a document but no run."""

from typing import Any

from calibrations.document_files import DocumentFile, DocumentReadings
from calibrations.readings import as_numbers
from forcemath.schema import LARGEST
from forcemath.units import NEWTONS
from procedures.cycles.files.readings import read_readings
from procedures.cycles.files.wanted import Wanted


def read_cycles(file: DocumentFile, layout: str) -> DocumentReadings:
    """Read the series of one of the `LAYOUTS`, in the document's units."""
    found = read_readings(file.content, file.name, _wanted(file, layout), file.options)
    readings = as_numbers(found.readings)
    if all(value is None for value in readings.get("last_preload", {}).values()):
        readings.pop("last_preload", None)  # The document may give what the file lacks.
    return DocumentReadings(readings, found.notes, found.cells, "cycles" in file.document)


def _wanted(file: DocumentFile, layout: str) -> Wanted:
    """Take from the document what is sound. The engine names any other field afterwards."""
    forces, second, transducer = map(
        file.document.get, ("forces", "second_machine_from", "reference_transducer")
    )
    forces = forces if isinstance(forces, list) and all(map(_is_force, forces)) else []
    transducer = transducer if isinstance(transducer, dict) else {}
    return Wanted(
        layout,
        file.setting("force_unit", NEWTONS),
        file.setting("reading_unit"),
        [str(each) for each in sorted(forces)],
        reference_unit=str(transducer.get("reading_unit") or ""),
        reference_in_second_machine=transducer.get("in_second_machine") is True,
        second_machine_from=second if _is_force(second) else None,
    )


def _is_force(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value <= LARGEST
