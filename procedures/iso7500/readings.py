"""This module defines how the method and the readings of an ISO 7500-1 run are stored."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from calibrations.readings import Reading, Readings, filled_cells
from forcemath import InvalidDocument, Problem
from forcemath.iso7500.checks import NO_READING
from forcemath.iso7500.document import FEWEST_SERIES, MOST_SERIES
from forcemath.messages import say
from forcemath.schema import MAX_STEPS, Schema, check_length
from forcemath.validation import validate
from procedures.iso7500.method import COLUMNS, has_weights, series_count, steps_by_standard

ZEROS = ("zero", "indicated_zero_after")


class StoredPairs(Schema):
    indicated: list[Reading | None] | None = None
    readings: list[Reading | None] | None = None


class StoredRising(StoredPairs):
    zero: list[Reading | None] | None = Field(None, description="One for each standard.")
    indicated_zero_after: list[Reading | None] | None = Field(None, description="One for each standard.")


class StoredSeries(StoredRising):
    down: StoredPairs | None = None


class Iso7500Readings(Schema):
    """Numbers or decimal strings, null where not yet read. They come back as strings."""

    forces: Annotated[list[Reading], Field(min_length=3, max_length=MAX_STEPS)]
    series: Annotated[list[StoredSeries], Field(min_length=FEWEST_SERIES, max_length=MOST_SERIES)] | None = (
        Field(None, description="As many as the method's `series`. Left out, they are made empty.")
    )
    complementary: StoredRising | None = Field(None, description="Only with the method's `accessories`.")


def turning_cells(method: dict[str, Any], readings: Readings) -> set[str]:
    """Return the decreasing series' cells at each standard's top step, where the force turns unread."""
    blocks = steps_by_standard(method, [float(force) for force in readings["forces"]])
    last = len(readings["series"]) - 1
    return {f"series.{last}.down.{key}.{steps[-1]}" for steps in blocks if steps for key in COLUMNS}


def weighed_cells(method: dict[str, Any], readings: Readings) -> set[str]:
    """Return the standard's cells at the steps that weights make, which have no display to read."""
    blocks = steps_by_standard(method, [float(force) for force in readings["forces"]])
    return {
        f"{field}.{cell}"
        for at, steps in enumerate(blocks)
        if has_weights(method["standards"][at])
        for field, _name, _values in series_of(readings)
        for cell in (f"zero.{at}", *(f"readings.{step}" for step in steps))
    }


def normalise(method: dict[str, Any], data: Any) -> Readings:
    """Return submitted readings in their stored shape, or raise `InvalidDocument`.

    They keep their own number of series, since a file may have another than the method.
    """
    given = validate(Iso7500Readings, data)
    forces, standards = given.forces, method["standards"]
    problems: list[Problem] = []

    def cells_of(field: str, part: Any, names: tuple[str, ...], count: int) -> dict[str, Any]:
        for name in names:
            if names == COLUMNS:
                problems.extend(check_length(f"{field}.{name}", getattr(part, name), forces))
            elif len(getattr(part, name) or standards) != count:
                problems.append(Problem(f"{field}.{name}", say("Give one value for each standard.")))
        return {name: getattr(part, name) or [None] * count for name in names}

    def rising_cells(field: str, part: StoredRising) -> dict[str, Any]:
        return cells_of(field, part, COLUMNS, len(forces)) | cells_of(field, part, ZEROS, len(standards))

    listed, rising = [], given.series or [StoredSeries()] * series_count(method)
    for index, series in enumerate(rising):
        field = f"series.{index}"
        stored = rising_cells(field, series)
        if method.get("decreasing") and index == len(rising) - 1:
            stored["down"] = cells_of(f"{field}.down", series.down or StoredPairs(), COLUMNS, len(forces))
        elif series.down:
            problems.append(Problem(f"{field}.down", say("The set-up has no decreasing series here.")))
        listed.append(stored)
    readings: Readings = {"forces": forces, "series": listed}
    if method.get("accessories"):
        readings["complementary"] = rising_cells("complementary", given.complementary or StoredRising())
    elif given.complementary:
        problems.append(
            Problem("complementary", say("The set-up has no accessories, and so no such series."))
        )
    filled = filled_cells(readings).keys()
    problems += (Problem(field, NO_READING) for field in sorted(weighed_cells(method, readings) & filled))
    message = say("The force turns at a standard’s top step, so the decreasing series has no reading there.")
    for field in sorted(turning_cells(method, readings) & filled):
        problems.append(Problem(field, message))
    if problems:
        raise InvalidDocument(problems)
    return readings


def series_of(readings: Readings) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Yield each series as its field, its name and its stored values."""
    for index, series in enumerate(readings["series"]):
        yield f"series.{index}", str(index + 1), series
        if "down" in series:
            yield f"series.{index}.down", f"{index + 1}′", series["down"]
    if complementary := readings.get("complementary"):
        yield "complementary", str(len(readings["series"]) + 1), complementary


def named_cells(readings: Readings) -> dict[str, Any]:
    """Return every cell under its series and force, which still locate it after the steps change."""
    named = {"readings.F": readings["forces"]}
    for _field, name, series in series_of(readings):
        for key, symbol in zip(COLUMNS, ("Fi", "X"), strict=True):
            pairs = zip(readings["forces"], series[key], strict=True)
            named |= {f"readings.{symbol}{name} (F = {force})": value for force, value in pairs}
        for key in ZEROS:
            named |= {f"readings.{name}.{key}.{at + 1}": each for at, each in enumerate(series.get(key, ()))}
    return named
