"""A run's stored readings: the document's `forces`, `cycles` and `last_preload`, as decimal strings.

A reading that has not been taken is None. Strings keep the trailing zeros that a display showed.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator, Field
from pydantic_core import PydanticCustomError

from forcemath import InvalidDocument
from forcemath.dkd33.checks import check_layout
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.rounding import plain
from forcemath.schema import MAX_STEPS, Schema, check_length
from forcemath.validation import validate
from laboratory.numbers import NumberError, parse_unambiguous, stored

Readings = dict[str, Any]


def _decimal_string(value: Any) -> Any:
    if value is None:
        return value
    try:
        return stored(parse_unambiguous(plain(value) if type(value) is float else str(value), "."))
    except NumberError as error:
        raise PydanticCustomError("number", "{reason}", {"reason": str(error)}) from None


Reading = Annotated[str, BeforeValidator(_decimal_string, json_schema_input_type=str | float)]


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
    layout = SEQUENCES[sequence]
    cycles = [
        {"position": str(position), "zero": None, "up": [None] * len(forces), "zero_after": None}
        | ({"down": [None] * len(forces)} if index in layout.with_down else {})
        for index, position in enumerate(layout.positions)
    ]
    preload = {"last_preload": {"zero": None, "zero_after": None}} if layout.reduced else {}
    return {"forces": forces, "cycles": cycles, **preload}


def normalised(sequence: str, data: Any) -> Readings:
    """Readings from outside in the stored shape, or `InvalidDocument`."""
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


def cells(readings: Readings) -> dict[str, str | None]:
    """Every cell of the grid by its dotted field."""
    return dict(_leaves({name: part for name, part in readings.items() if name != "forces"}, ""))


def by_name(sequence: str, readings: Readings) -> dict[str, Any]:
    """Every cell under its series and force, which still tell a reader where it was once the steps change."""
    named = {"readings.F": readings["forces"]}
    for name, value in readings.get("last_preload", {}).items():
        named[f"readings.last_preload.{name}"] = value
    for series in SEQUENCES[sequence].series:
        cycle = readings["cycles"][series.cycle]
        for force, value in zip(readings["forces"], cycle[series.direction], strict=True):
            named[f"readings.{series.name} (F = {force})"] = value
        if series.direction == "up":
            named |= {
                f"readings.{series.name}.{key}": cycle[key] for key in ("position", "zero", "zero_after")
            }
    return named


def _leaves(part: Any, path: str) -> Iterator[tuple[str, str | None]]:
    if isinstance(part, dict | list):
        for key, inner in part.items() if isinstance(part, dict) else enumerate(part):
            yield from _leaves(inner, f"{path}{key}.")
    else:
        yield path.rstrip("."), part


def put(readings: Readings, field: str, value: str | None) -> None:
    *path, last = (int(key) if key.isdigit() else key for key in field.split("."))
    part: Any = readings
    for key in path:
        part = part[key]
    part[last] = value


def taken(readings: Readings) -> dict[str, str]:
    """The cells that hold a reading."""
    return {
        field: value
        for field, value in cells(readings).items()
        if value is not None and not field.endswith("position")
    }


def moves(old: Readings, new: Readings, by_row: bool = False) -> dict[str, str]:
    """Where each cell goes when the sequence or the steps change. A cell with no place is left out.

    A reading stays at its force, unless `by_row` says that the forces were mistyped.
    """
    old_forces, new_forces = ([Decimal(force) for force in each["forces"]] for each in (old, new))
    steps = {
        step: step if by_row else new_forces.index(force)
        for step, force in enumerate(old_forces)
        if by_row or force in new_forces
    }
    places, moved = cells(new), {}
    for field in cells(old):
        series, _dot, last = field.rpartition(".")
        target = f"{series}.{steps.get(int(last))}" if last.isdigit() else field
        if target in places:
            moved[field] = target
    return moved


def as_numbers(part: Any) -> Any:
    """The same readings as a document takes them."""
    if isinstance(part, Mapping):
        return {name: as_numbers(inner) for name, inner in part.items()}
    if isinstance(part, list):
        return [as_numbers(inner) for inner in part]
    return None if part is None else float(part)
