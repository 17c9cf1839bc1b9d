"""This module defines how the method and the readings of an ISO 7500-1 run are stored."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from calibrations.readings import Reading, Readings, filled_cells
from forcemath import InvalidDocument, Problem
from forcemath.iso7500.document import Mode, standard_of_steps
from forcemath.messages import say
from forcemath.schema import (
    MAX_STANDARDS,
    MAX_STEPS,
    NonNegative,
    NonNegativePerStep,
    Positive,
    Schema,
    check_length,
)
from forcemath.validation import validate

SERIES = 3
COLUMNS = ("indicated", "readings")
ZEROS = ("zero", "indicated_zero_after")


class UsedStandard(Schema):
    standard: Annotated[int, Field(ge=1, lt=2**63)] = Field(description="The id of a force standard.")
    up_to: Positive | None = Field(None, description="Among several, the top step that this one measures.")


class Iso7500Method(Schema):
    mode: Mode
    standards: Annotated[list[UsedStandard], Field(min_length=1, max_length=MAX_STANDARDS)]
    decreasing: bool = Field(False, description="A decreasing series follows the third one.")
    resolutions: list[Positive] | None = Field(
        None, description="One for each step, where they differ from the run's, which holds at zero force."
    )
    range_top: Positive | None = None
    approximation_pct: NonNegative | None = None
    cmc_pct: NonNegativePerStep | None = None


class StoredPairs(Schema):
    indicated: list[Reading | None] | None = None
    readings: list[Reading | None] | None = None


class StoredSeries(StoredPairs):
    zero: list[Reading | None] | None = Field(None, description="One for each standard.")
    indicated_zero_after: list[Reading | None] | None = Field(None, description="One for each standard.")
    down: StoredPairs | None = None


class Iso7500Readings(Schema):
    """Numbers or decimal strings, null where not yet read. They come back as strings."""

    forces: Annotated[list[Reading], Field(min_length=3, max_length=MAX_STEPS)]
    series: Annotated[list[StoredSeries], Field(min_length=SERIES, max_length=SERIES)] | None = Field(
        None, description="Left out, they are made empty."
    )


def steps_by_standard(method: dict[str, Any], forces: list[float]) -> list[list[int]]:
    """Return for each standard the indices of the steps that it measures."""
    tops = [each.get("up_to") for each in method["standards"]]
    used = standard_of_steps(forces, tops)
    return [[step for step, at in enumerate(used) if at == index] for index in range(len(tops))]


def turning_cells(method: dict[str, Any], forces: list[str]) -> set[str]:
    """Return the decreasing series' cells at each standard's top step, where the force turns unread."""
    blocks = steps_by_standard(method, [float(force) for force in forces])
    return {f"series.{SERIES - 1}.down.{key}.{steps[-1]}" for steps in blocks if steps for key in COLUMNS}


def normalise(method: dict[str, Any], data: Any) -> Readings:
    """Return submitted readings in their stored shape, or raise `InvalidDocument`."""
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

    listed = []
    for index, series in enumerate(given.series or [StoredSeries()] * SERIES):
        field = f"series.{index}"
        stored = cells_of(field, series, COLUMNS, len(forces)) | cells_of(
            field, series, ZEROS, len(standards)
        )
        if method.get("decreasing") and index == SERIES - 1:
            stored["down"] = cells_of(f"{field}.down", series.down or StoredPairs(), COLUMNS, len(forces))
        elif series.down:
            problems.append(Problem(f"{field}.down", say("The set-up has no decreasing series here.")))
        listed.append(stored)
    readings = {"forces": forces, "series": listed}
    message = say("The force turns at a standard’s top step, so the decreasing series has no reading there.")
    for field in sorted(turning_cells(method, forces) & filled_cells(readings).keys()):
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
