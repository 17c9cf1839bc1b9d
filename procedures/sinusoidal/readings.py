"""This module defines a sinusoidal run's stored method and readings. Readings name their load mass."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from django.utils.translation import gettext as _
from pydantic import Field

from calibrations.readings import Reading, Readings
from forcemath.rounding import plain
from forcemath.schema import MAX_STEPS, NonNegative, Positive, Schema
from forcemath.sinusoidal.document import (
    MAX_LOADS,
    MAX_SWEEP,
    SinusoidalAgreement,
    SinusoidalStatic,
    StandardPct,
)
from forcemath.validation import validate
from laboratory.errors import invalid, refused_under
from laboratory.wording import shown

GROUPS = ("loads", "inverted_loads")
TABLES = ("points", "sweep")
MAX_SCAN_POINTS = 50

Name = Annotated[str, Field(min_length=1, max_length=40)]
Row = dict[str, Any]


class SinusoidalMass(Schema):
    name: Name = Field(description="Readings and uploads refer to it.")
    mass: Positive = Field(description="m_t in kg, with adapters and any accelerometer on it.")
    mass_u: NonNegative = Field(description="Standard uncertainty in kg.")
    k_corr: Positive = 1.0
    k_corr_standard_pct: StandardPct = 0.0


class SinusoidalGain(Schema):
    frequency: NonNegative
    gain: Positive = Field(description="1 is ideal.")


class SinusoidalMethod(Schema):
    agreement: SinusoidalAgreement
    loads: Annotated[list[SinusoidalMass], Field(max_length=MAX_LOADS)]
    inverted_loads: Annotated[list[SinusoidalMass], Field(max_length=MAX_LOADS)] = []
    low_frequency_limit: Positive
    random_standard_pct: Annotated[Positive, Field(le=20)]
    common_standard_pct: StandardPct = Field(0.0, description="Beyond the exciter's and amplifier's records.")
    frequency_standard_pct: StandardPct = Field(0.0, description="Of a sweep's frequencies, all alike.")
    scan_points: Annotated[int, Field(ge=1, le=MAX_SCAN_POINTS)] = Field(1, description="Columns to type in.")
    k_corr_by_frequency: bool = Field(False, description="Offer a column for K_corr.")
    amplifier_response: Annotated[list[SinusoidalGain], Field(max_length=MAX_SWEEP)] = []
    static: SinusoidalStatic | None = Field(None, description="In place of the laboratory's own certificate.")


class SinusoidalPointReadings(Schema):
    frequency: Reading | None = None
    signal: Reading | None = None
    accelerations: Annotated[list[Reading | None], Field(max_length=MAX_SCAN_POINTS)] = []
    k_corr: Reading | None = Field(None, description="In place of the load mass's.")


class SinusoidalSweepReadings(Schema):
    frequency: Reading | None = None
    ratio: Reading | None = None


class SinusoidalLoadReadings(Schema):
    name: Name
    points: Annotated[list[SinusoidalPointReadings], Field(max_length=MAX_STEPS)] = []
    sweep: Annotated[list[SinusoidalSweepReadings], Field(max_length=MAX_SWEEP)] = []


class SinusoidalReadings(Schema):
    loads: Annotated[list[SinusoidalLoadReadings], Field(max_length=MAX_LOADS)] = []
    inverted_loads: Annotated[list[SinusoidalLoadReadings], Field(max_length=MAX_LOADS)] = []


@dataclass(frozen=True)
class Load:
    """A load is one load mass of the set-up, in the upright or the inverted mounting."""

    group: str
    index: int
    given: dict[str, Any]

    @property
    def name(self) -> str:
        return str(self.given["name"])

    @property
    def inverted(self) -> bool:
        return self.group == "inverted_loads"

    @property
    def key(self) -> str:
        return f"{self.group}:{self.name}"

    @property
    def anchor(self) -> str:
        return f"{self.group}-{self.index}"

    @property
    def tables(self) -> tuple[str, ...]:
        return TABLES[:1] if self.inverted else TABLES

    def __str__(self) -> str:
        label = f"{self.name} · {shown(self.given['mass'])} kg"
        return _("%(load)s, inverted") % {"load": label} if self.inverted else label

    def entry_in(self, readings: Readings) -> dict[str, Any]:
        """Return this load mass's entry in the readings, with its `points` and its `sweep`."""
        return readings[self.group][self.index]


def loads_of(method: dict[str, Any]) -> list[Load]:
    return [Load(group, at, each) for group in GROUPS for at, each in enumerate(method.get(group, ()))]


def load_named(method: dict[str, Any], group: str, name: str) -> Load | None:
    return next((each for each in loads_of(method) if (each.group, each.name) == (group, name)), None)


def row_count(entry: dict[str, Any]) -> int:
    return sum(len(entry[table]) for table in TABLES)


def normalise(method: dict[str, Any], readings: Any) -> Readings:
    """Return the readings with an entry for each load mass, in the method's order. Rows may have gaps."""
    with refused_under("readings"):
        given = validate(SinusoidalReadings, readings).model_dump()
    if problems := list(_load_problems(method, given)):
        raise invalid(problems)
    shaped: Readings = {group: [] for group in GROUPS}
    for load in loads_of(method):
        empty: dict[str, Any] = {"name": load.name, "points": [], "sweep": []}
        entry = next((each for each in given[load.group] if each["name"] == load.name), empty)
        for point in entry["points"]:
            while point["accelerations"][-1:] == [None]:
                point["accelerations"].pop()
        shaped[load.group].append(entry)
    return shaped


def _load_problems(method: dict[str, Any], given: Readings) -> Iterator[tuple[str, str]]:
    for group in GROUPS:
        names = [each["name"] for each in given[group]]
        for index, entry in enumerate(given[group]):
            field = f"readings.{group}.{index}"
            if names.index(entry["name"]) != index:
                yield f"{field}.name", _("Another load mass has this name.")
            elif row_count(entry) and not load_named(method, group, entry["name"]):
                yield f"{field}.name", _("The set-up has no load mass “%(name)s”.") % entry
            elif entry["sweep"] and group == "inverted_loads":
                yield f"{field}.sweep", _("The inverted mounting needs no resonance sweep.")


def flat_row(row: Row) -> Row:
    """Return a row under the keys of its table's columns, with one key for each scan point."""
    scans = {f"accelerations.{at}": value for at, value in enumerate(row.get("accelerations", ()))}
    return {key: value for key, value in row.items() if key != "accelerations"} | scans


def named_cells(method: dict[str, Any], readings: Readings) -> dict[str, Any]:
    """Return every cell under its load mass and frequency, so that a new row changes no other's name."""
    named: dict[str, Any] = {}
    for group in GROUPS:
        for entry in readings.get(group, ()):
            load = entry["name"] + (" (inverted)" if group == "inverted_loads" else "")
            for table in TABLES:
                seen: Counter[str] = Counter()
                for row in entry[table]:
                    place = f"{'sweep, ' if table == 'sweep' else ''}{row['frequency'] or '?'} Hz"
                    seen[place] += 1
                    place += f" ({seen[place]})" if seen[place] > 1 else ""
                    cells = {key: value for key, value in row.items() if key != "accelerations"}
                    cells |= {f"a{at}": value for at, value in enumerate(row.get("accelerations", ()), 1)}
                    named |= {f"readings.{load}, {place}, {key}": value for key, value in cells.items()}
    return _method_cells(method) | {name: value for name, value in named.items() if value is not None}


def _method_cells(method: dict[str, Any]) -> dict[str, Any]:
    """Return the cells of the set-up's tables by name, to stand in for these tables as a whole."""
    named: dict[str, Any] = {"method.amplifier_response": None}
    for row in method.get("amplifier_response", ()):
        named[f"method.amplifier_response.{plain(row['frequency'])} Hz"] = row["gain"]
    for group in GROUPS:
        named[f"method.{group}"] = [each["name"] for each in method.get(group, ())] or None
    for load in loads_of(method):
        cells = {key: value for key, value in load.given.items() if key != "name"}
        named |= {f"method.{load.group}.{load.name}, {key}": value for key, value in cells.items()}
    return named
