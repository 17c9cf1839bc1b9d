"""What a file's readings would make of a run."""

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.files import Options
from calibrations.knowledge import fits
from calibrations.models import Run
from calibrations.readings import Readings, cells, moves, put, taken
from laboratory.errors import refused_under


@dataclass(frozen=True)
class Change:
    """`field` is where the run had it. Without `new`, the file has nothing in its place."""

    field: str
    old: str
    new: str | None


@dataclass(frozen=True)
class Proposal:
    """`run` is a changed copy. Fields are those of a run, such as `readings.cycles.0.up.2`."""

    run: Run
    notes: list[str]
    addresses: dict[str, str]
    forces_before: list[str]
    changes: list[Change]

    @property
    def lost(self) -> list[Change]:
        return [change for change in self.changes if change.new is None]

    @property
    def suspects(self) -> list[dict[str, str | None]]:
        return [
            {"field": field, "cell": self.addresses.get(field), "message": message}
            for field, message in self.run.procedure.suspects(self.run)
        ]


def propose(run: Run, content: bytes, name: str, options: Options) -> Proposal:
    found = run.procedure.read_file(run, content, name, options)
    changed, notes = copy(run), list(found.notes)
    with refused_under("readings"):
        changed.readings = run.procedure.normalised(run.method, found.readings)
    changed.unread = {field: text for field, text in run.unread.items() if not field.startswith("readings.")}
    if _keep("last_preload", run.readings, changed.readings):
        notes.append(_("The zeros of the last preload stay as they are in the run."))
    if _keep("creep", run.readings, changed.readings):
        notes.append(_("The creep readings stay as they are in the run."))
    for display, zeros in (("readings", "zero"), ("indicated", "indicated_zero_after")):
        is_absent = not any(f".{display}." in field for field in taken(changed.readings))
        if is_absent and _keep(rf"series\.\d+\.{zeros}\.", run.readings, changed.readings):
            notes.append(_("The zeros of the display that the file leaves out stay as they are in the run."))
    if changed.forces != run.forces:
        notes += _refit_apriori(changed)
    addresses = {f"readings.{field}": address for field, address in found.cells.items()}
    return Proposal(changed, notes, addresses, run.readings["forces"], _changes(run, changed.readings))


def _refit_apriori(run: Run) -> Iterator[str]:
    given = run.method.get("apriori", {})
    kept = {name: value for name, value in given.items() if fits(value, len(run.forces))}
    if kept != given:
        others = {name: part for name, part in run.method.items() if name != "apriori"}
        run.method = others | ({"apriori": kept} if kept else {})
        yield _("The a priori values were chosen for other force steps. Choose them again afterwards.")
    if any(isinstance(each["value_pct"], list) for each in kept.values()):
        yield _("The a priori values were given for the former force steps. Check them in the set-up.")


def _keep(part: str, old: Readings, new: Readings) -> bool:
    """Loggers often record the series alone, so what comes before or after them is typed."""
    kept = {
        field: value
        for field, value in cells(old).items()
        if re.match(part, field) and value is not None and cells(new).get(field, "") is None
    }
    for field, value in kept.items():
        put(new, field, value)
    return bool(kept)


def _changes(run: Run, new: Readings) -> list[Change]:
    moved, values, changes = moves(run.readings, new), cells(new), []
    for field, stored in cells(run.readings).items():
        old = run.unread.get(f"readings.{field}", stored)
        value = values[moved[field]] if field in moved else None
        same = stored is not None and value is not None and Decimal(stored) == Decimal(value)
        if old is not None and not same:
            changes.append(Change(f"readings.{field}", old, value))
    return changes
