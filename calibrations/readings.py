"""These functions work on the stored readings of any run: its document's fields, as decimal strings.

A reading that has not been taken is None. Strings keep the trailing zeros that a display showed.
"""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator
from pydantic_core import PydanticCustomError

from forcemath.rounding import plain
from worksheets.numbers import NumberError, decimal_string, parse_unambiguous

Readings = dict[str, Any]


def _decimal_string(value: Any) -> Any:
    if value is None:
        return value
    try:
        return decimal_string(parse_unambiguous(plain(value) if type(value) is float else str(value), "."))
    except NumberError as error:
        raise PydanticCustomError("number", "{reason}", {"reason": str(error)}) from None


Reading = Annotated[str, BeforeValidator(_decimal_string, json_schema_input_type=str | float)]


def cells(readings: Readings) -> dict[str, str | None]:
    """Return every cell of the grid, filled or not, by its dotted field."""
    return dict(_leaves({name: part for name, part in readings.items() if name != "forces"}, ""))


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


def filled_cells(readings: Readings) -> dict[str, str]:
    """Return the cells that hold a reading, by dotted field. Mounting positions do not count."""
    filled = {field: value for field, value in cells(readings).items() if value is not None}
    return {field: value for field, value in filled.items() if not field.endswith("position")}


def reading_at(readings: Readings, field: str) -> str | None:
    """Return the reading in a run's field, such as `readings.cycles.0.up.2`, or None if it holds none.

    The scan points of one acceleration count as one reading.
    """
    pattern = re.compile(re.escape(field) + (r"(\.\d+)?" if field.endswith(".accelerations") else ""))
    held = [value for cell, value in filled_cells(readings).items() if pattern.fullmatch(f"readings.{cell}")]
    return "; ".join(held) or None


def cell_moves(old: Readings, new: Readings, by_row: bool = False) -> dict[str, str]:
    """Map each cell's field to its new one after a change of sequence or steps, if it still has a place.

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
        is_step = last.isdigit() and "zero" not in series  # A list of zeros has one for each standard.
        target = f"{series}.{steps.get(int(last))}" if is_step else field
        if target in places:
            moved[field] = target
    return moved


def keep_missing(pattern: str, old: Readings, new: Readings) -> bool:
    """Fill the empty cells of `new` that match the pattern from `old`, and tell whether there were any.

    Loggers often record the series alone, so what comes before or after them is typed.
    """
    empty = {field for field, value in cells(new).items() if value is None and re.match(pattern, field)}
    kept = {field: value for field, value in cells(old).items() if field in empty and value is not None}
    for field, value in kept.items():
        put(new, field, value)
    return bool(kept)


def as_numbers(part: Any) -> Any:
    """Return readings with each decimal string turned into a float, as a document takes them."""
    if isinstance(part, Mapping):
        return {name: as_numbers(inner) for name, inner in part.items()}
    if isinstance(part, list):
        return [as_numbers(inner) for inner in part]
    return None if part is None else float(part)
