"""This module reads amplitudes from a table file for `forcelab evaluate`, which has no run."""

from operator import itemgetter
from typing import Any

from django.core.management.base import CommandError

from calibrations.document_files import DocumentFile, DocumentReadings, is_positive
from calibrations.readings import as_numbers
from procedures.sinusoidal.document import amplitudes
from procedures.sinusoidal.files import table_files
from procedures.sinusoidal.readings import Row


def read_for_document(file: DocumentFile) -> DocumentReadings:
    """Give each upright load mass the rows with its mass. Its sweep stays as the document has it."""
    loads = file.document.get("loads")
    if not isinstance(loads, list) or not loads or not all(map(_has_mass, loads)):
        raise CommandError("To read a file, the document needs loads, each with a valid mass.")
    masses = {str(index): load["mass"] for index, load in enumerate(loads)}
    wanted = table_files.Wanted("points", file.setting("signal_unit"), masses)
    found = table_files.read(file.content, file.name, wanted, file.options)
    points: dict[str, list[Row]] = {index: [] for index in masses}
    for row in found["rows"]:
        points[row.pop("load")].append(as_numbers(row))
    filled = [_with_points(load, index, points[str(index)]) for index, load in enumerate(loads)]
    return DocumentReadings({"loads": filled}, found["notes"], {}, any("signal" in load for load in loads))


def _has_mass(load: Any) -> bool:
    return isinstance(load, dict) and is_positive(load.get("mass"))


def _with_points(load: dict[str, Any], index: int, points: list[Row]) -> dict[str, Any]:
    if not points:
        raise CommandError(f"The file has no row for loads.{index}, whose mass is {load['mass']} kg.")
    usual = load.get("k_corr", 1.0)
    if isinstance(usual, list) and any(row["k_corr"] is None for row in points):
        raise CommandError(
            f"loads.{index}.k_corr is a list, which cannot be paired with the file's rows. "
            "Give one number, or fill a column K_corr in the file."
        )
    return load | amplitudes(sorted(points, key=itemgetter("frequency")), usual)
