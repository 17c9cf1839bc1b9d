"""This module defines how readings in cycles are stored. `sequence` is always a key of `LAYOUTS`."""

from typing import Annotated, Any

from pydantic import Field

from calibrations.readings import Reading, Readings
from forcemath import InvalidDocument
from forcemath.dkd33.checks import check_layout
from forcemath.dkd33.sequences import LAYOUTS
from forcemath.schema import MAX_STEPS, Schema, check_length
from forcemath.validation import validate


class StoredZeros(Schema):
    zero: Reading | None = None
    zero_after: Reading | None = None


class StoredCycle(StoredZeros):
    position: Reading | None = None
    up: list[Reading | None]
    down: list[Reading | None] | None = None


class Dkd33Readings(Schema):
    """Numbers or decimal strings, null where not yet read. They come back as strings."""

    forces: Annotated[list[Reading], Field(min_length=3, max_length=MAX_STEPS)]
    cycles: list[StoredCycle] | None = Field(None, description="Left out, they are made empty.")
    last_preload: StoredZeros | None = None


def blank(sequence: str, forces: list[str]) -> Readings:
    """Return the stored shape of a sequence's readings, with the usual positions and no values."""
    layout = LAYOUTS[sequence]
    cycles = [
        {"position": str(position), "zero": None, "up": [None] * len(forces), "zero_after": None}
        | ({"down": [None] * len(forces)} if index in layout.with_down else {})
        for index, position in enumerate(layout.positions)
    ]
    preload = {"last_preload": {"zero": None, "zero_after": None}} if layout.reduced else {}
    return {"forces": forces, "cycles": cycles, **preload}


def normalise(sequence: str, data: Any) -> Readings:
    """Return submitted readings in their stored shape, or raise `InvalidDocument`."""
    given: Any = validate(Dkd33Readings, data)
    readings = blank(sequence, given.forces)
    if given.cycles is not None:
        problems = list(check_layout(sequence, given.cycles))
        for index, cycle in enumerate(given.cycles):
            problems += check_length(f"cycles.{index}.up", cycle.up, given.forces)
            problems += check_length(f"cycles.{index}.down", cycle.down, given.forces)
        if problems:
            raise InvalidDocument(problems)
        for empty, cycle in zip(readings["cycles"], given.cycles, strict=True):
            empty.update({name: value for name, value in cycle if value is not None})
    if given.last_preload and any(value is not None for _name, value in given.last_preload):
        readings["last_preload"] = dict(given.last_preload)
    return readings


def named_cells(sequence: str, readings: Readings) -> dict[str, Any]:
    """Return every cell under its series and force, which still locate it after the steps change."""
    named = {"readings.F": readings["forces"]}
    for part in ("last_preload", "creep"):
        named |= {f"readings.{part}.{name}": value for name, value in readings.get(part, {}).items()}
    for series in LAYOUTS[sequence].series:
        cycle = readings["cycles"][series.cycle]
        for force, value in zip(readings["forces"], cycle[series.direction], strict=True):
            named[f"readings.{series.name} (F = {force})"] = value
        if series.direction == "up":
            for key in ("position", "zero", "zero_after"):
                named[f"readings.{series.name}.{key}"] = cycle[key]
    return named
