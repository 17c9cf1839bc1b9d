"""This module works out how importing a file's readings would change a run."""

from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal

from calibrations.models import Run
from calibrations.readings import Readings, cell_moves, cells
from calibrations.setup import setup_of
from laboratory.errors import refused_under
from worksheets import Options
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
    mapping: Mapping | None = None

    @property
    def lost(self) -> list[Change]:
        return [change for change in self.changes if change.new is None]

    @property
    def suspects(self) -> list[dict[str, str | None]]:
        return [
            {"field": field, "cell": self.addresses.get(field), "message": message}
            for field, message in setup_of(self.run).suspects(self.run)
        ]


def propose(run: Run, content: bytes, name: str, options: Options) -> Proposal:
    """Read a file and return what it would make of the run, without saving anything."""
    if run.display_unit:
        options = replace(options, mass_as_force=(*options.mass_as_force, run.display_unit))
    found = setup_of(run).read_file(run, content, name, options)
    changed, notes = copy(run), list(found.notes)
    with refused_under("readings"):
        changed.readings = setup_of(run).normalised(run.method, found.readings)
    changed.unread = {field: text for field, text in run.unread.items() if not field.startswith("readings.")}
    notes += setup_of(run).complete_import(run, changed)
    addresses = {f"readings.{field}": address for field, address in found.cells.items()}
    return Proposal(changed, notes, addresses, run.readings["forces"], _changes(run, changed.readings))


def _changes(run: Run, new: Readings) -> list[Change]:
    moved, values, changes = cell_moves(run.readings, new), cells(new), []
    for field, stored in cells(run.readings).items():
        old = run.unread.get(f"readings.{field}", stored)
        value = values[moved[field]] if field in moved else None
        same = stored is not None and value is not None and Decimal(stored) == Decimal(value)
        if old is not None and not same:
            changes.append(Change(f"readings.{field}", old, value))
    return changes
