"""A file's readings for a bare document, which has no run to say how they are laid out."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from operator import itemgetter
from typing import Any

from django.core.management.base import CommandError

from calibrations.files import FileError, FileReadings, Options, read_readings
from calibrations.files.named_columns import read_named_columns
from calibrations.iso7500 import file as iso7500
from calibrations.readings import as_numbers
from calibrations.sinusoidal import table_files
from calibrations.sinusoidal.document import amplitudes
from calibrations.sinusoidal.readings import Row
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.iso7500.document import HELD
from forcemath.machines.budget_document import COMPARATORS
from forcemath.schema import LARGEST
from forcemath.units import NEWTONS
from traceability.tables import TABLES

Document = dict[str, Any]
File = tuple[bytes, str, Options]


def read_for(document: Document, content: bytes, name: str, options: Options) -> FileReadings:
    """Its `readings` are fields of the document."""
    if (reader := READERS.get(str(document.get("procedure")))) is None:
        raise CommandError(f"--readings is for these procedures: {', '.join(READERS)}.")
    return reader(document, (content, name, options))


def replaces_own(document: Document, readings: Document) -> bool:
    if "loads" in readings:
        return any("signal" in load for load in document["loads"])
    return bool(document.keys() & readings.keys() - {"forces", "last_preload"})


def _valid(document: Document, name: str, choices: Any = None, default: str = "") -> str:
    value = document.get(name, default)
    if not isinstance(value, str) or not value or (choices and value not in choices):
        raise CommandError(f"To read a file, the document needs a valid {name}.")
    return value


def _cycles(document: Document, file: File, layout: str) -> FileReadings:
    units = {
        "force_unit": _valid(document, "force_unit", NEWTONS),
        "reading_unit": _valid(document, "reading_unit"),
    }
    found = read_readings(file[0], file[1], sequence=layout, options=file[2], **units)
    return replace(found, readings=as_numbers(found.readings))


def _iso_376(document: Document, file: File) -> FileReadings:
    with suppress(FileError):
        return _cycles(document, file, "ISO 376 ↑")
    return _cycles(document, file, "ISO 376")


def _iso_7500(document: Document, file: File) -> FileReadings:
    listed = document.get("standards")
    tops = (
        [each.get("up_to") if isinstance(each, dict) else None for each in listed]
        if isinstance(listed, list)
        else []
    )
    method = {
        "mode": _valid(document, "mode", HELD, "constant_indicated"),
        "standards": [{"up_to": top if isinstance(top, int | float) else None} for top in tops or [None]],
        "decreasing": None,
    }
    units = _valid(document, "force_unit", NEWTONS), _valid(document, "reading_unit")
    found = iso7500.read(*file[:2], method, *units, file[2])
    return replace(found, readings=as_numbers(found.readings))


def _table(document: Document, file: File, name: str) -> FileReadings:
    rows, notes = read_named_columns(
        *file[:2], TABLES[name], _valid(document, "force_unit", NEWTONS), file[2]
    )
    return FileReadings({name: rows}, notes, {})


def _sinusoidal(document: Document, file: File) -> FileReadings:
    """Each upright load mass gets the rows with its mass. Its sweep stays as the document has it."""
    loads = document.get("loads")
    if not isinstance(loads, list) or not loads or not all(map(_has_mass, loads)):
        raise CommandError("To read a file, the document needs loads, each with a valid mass.")
    masses = {str(index): load["mass"] for index, load in enumerate(loads)}
    wanted = table_files.Wanted("points", _valid(document, "signal_unit"), masses)
    found = table_files.read(*file[:2], wanted, file[2])
    points: dict[str, list[Row]] = {index: [] for index in masses}
    for row in found["rows"]:
        points[row.pop("load")].append(as_numbers(row))
    filled = [_with_points(load, index, points[str(index)]) for index, load in enumerate(loads)]
    return FileReadings({"loads": filled}, found["notes"], {})


def _has_mass(load: Any) -> bool:
    return isinstance(load, dict) and type(load.get("mass")) in (int, float) and 0 < load["mass"] <= LARGEST


def _with_points(load: Document, index: int, points: list[Row]) -> Document:
    if not points:
        raise CommandError(f"The file has no row for loads.{index}, whose mass is {load['mass']} kg.")
    usual = load.get("k_corr", 1.0)
    if isinstance(usual, list) and any(row["k_corr"] is None for row in points):
        raise CommandError(
            f"loads.{index}.k_corr is a list, which cannot be paired with the file's rows. "
            "Give one number, or fill a column K_corr in the file."
        )
    return load | amplitudes(sorted(points, key=itemgetter("frequency")), usual)


READERS: dict[str, Callable[[Document, File], FileReadings]] = {
    "dkd-r-3-3": lambda document, file: _cycles(document, file, _valid(document, "sequence", SEQUENCES)),
    "iso-376": _iso_376,
    "iso-7500-1": _iso_7500,
    "sinusoidal": _sinusoidal,
    "machine-budget": lambda document, file: _table(
        document, file, "transducers" if document.get("kind") in COMPARATORS else "weights"
    ),
    "machine-cmc": lambda document, file: _table(document, file, "readings"),
    "machine-comparison": lambda document, file: _table(document, file, "values"),
}
