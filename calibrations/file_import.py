"""This module works out how importing a file's readings would change a run."""

from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from calibrations.models import Run
from calibrations.readings import Readings, cell_moves, cells
from calibrations.setup import setup_of
from laboratory.errors import refused_under
from worksheets import FileReadings, Options
from worksheets.mapping import Mapping


@dataclass(frozen=True)
class Change:
    """An import would replace the reading `old` in the run's `field` by `new`, or drop it if that is None."""

    field: str
    old: str
    new: str | None


@dataclass(frozen=True)
class Proposal:
    """A proposal holds an unsaved copy of a run with a file's readings, and what differs from before."""

    run: Run
    notes: list[str]
    addresses: dict[str, str]
    forces_before: list[str]
    changes: list[Change]
    mapping: Mapping
    recognised: str
    """The file has the headings of the saved mapping of this name."""
    gaps: list[dict[str, Any]]

    @property
    def lost(self) -> list[Change]:
        return [change for change in self.changes if change.new is None]

    @property
    def gap_messages(self) -> list[str]:
        return list(dict.fromkeys(each["message"] for each in self.gaps))

    @property
    def suspects(self) -> list[dict[str, str | None]]:
        return [
            {"field": field, "cell": self.addresses.get(field), "message": message}
            for field, message in setup_of(self.run).suspects(self.run)
        ]


def with_display_unit(run: Run, options: Options) -> Options:
    """Add the unit of mass that the run's display shows, since its set-up has confirmed it to mean force."""
    masses = dict.fromkeys([*options.mass_as_force, *filter(None, [run.display_unit])])
    return replace(options, mass_as_force=tuple(masses))


def propose(run: Run, content: bytes, name: str, options: Options) -> Proposal:
    """Read a file and return what it would make of the run, without saving anything."""
    reader = setup_of(run).file_reader(run)
    mapped = reader.map(reader.sheets(content, name), with_display_unit(run, options))
    return proposal_of(run, reader.read(mapped), mapped.recognised)


def proposal_of(run: Run, found: FileReadings, recognised: str = "") -> Proposal:
    """Return what the readings of a file would make of the run, without saving anything."""
    assert found.mapping
    changed, notes = copy(run), list(found.notes)
    with refused_under("readings"):
        changed.readings = setup_of(run).normalised(run.method, found.readings)
    changed.unread = {field: text for field, text in run.unread.items() if not field.startswith("readings.")}
    notes += setup_of(run).complete_import(run, changed)
    addresses = {f"readings.{field}": address for field, address in found.cells.items()}
    gaps = [
        {"field": each.field and f"readings.{each.field}", "cell": each.cell or None, "message": each.message}
        for each in found.gaps
    ]
    changes = _changes(run, changed.readings)
    return Proposal(
        changed, notes, addresses, run.readings["forces"], changes, found.mapping, recognised, gaps
    )


def _changes(run: Run, new: Readings) -> list[Change]:
    moved, values, changes = cell_moves(run.readings, new), cells(new), []
    for field, stored in cells(run.readings).items():
        old = run.unread.get(f"readings.{field}", stored)
        value = values[moved[field]] if field in moved else None
        same = stored is not None and value is not None and Decimal(stored) == Decimal(value)
        if old is not None and not same:
            changes.append(Change(f"readings.{field}", old, value))
    return changes
