"""What a file's readings would make of a run."""

from copy import copy
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from calibrations.dkd33.document import document_of, run_field
from calibrations.dkd33.readings import Readings, cells, moves, normalised, put
from calibrations.files import Options, read_readings
from calibrations.models import Run
from forcemath import InvalidDocument
from forcemath.dkd33.preview import preview
from forcemath.dkd33.sequences import SEQUENCES
from laboratory.errors import invalid, worded
from laboratory.wording import finding_text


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
        found = ((run_field(each["field"]), each) for each in preview(document_of(self.run))["suspects"])
        return [
            {
                "field": field,
                "cell": self.addresses.get(field),
                "message": finding_text(each),
            }
            for field, each in found
        ]


def positions_of(run: Run) -> list[str]:
    usual = SEQUENCES[run.method["sequence"]].positions
    return [cycle["position"] or str(each) for cycle, each in zip(run.readings["cycles"], usual, strict=True)]


def propose(run: Run, content: bytes, name: str, options: Options) -> Proposal:
    sequence = run.method["sequence"]
    found = read_readings(
        content,
        name,
        sequence=sequence,
        force_unit=run.force_unit,
        reading_unit=run.reading_unit,
        options=options,
        positions=positions_of(run),
    )
    changed, notes = copy(run), list(found.notes)
    try:
        changed.readings = normalised(sequence, found.readings)
    except InvalidDocument as error:
        raise invalid(worded(error.problems, "readings")) from None
    changed.unread = {field: text for field, text in run.unread.items() if not field.startswith("readings.")}
    if _keep_preload(run.readings, changed.readings):
        notes.append(_("The zeros of the last preload stay as they are in the run."))
    per_step = any(isinstance(each["value_pct"], list) for each in run.method.get("apriori", {}).values())
    if per_step and changed.forces != run.forces:
        notes.append(
            _("The a priori values were given for the former force steps. Check them in the set-up.")
        )
    addresses = {f"readings.{field}": address for field, address in found.cells.items()}
    return Proposal(changed, notes, addresses, run.readings["forces"], _changes(run, changed.readings))


def _keep_preload(old: Readings, new: Readings) -> bool:
    """Loggers often start after the preloads, so these zeros are typed and the series come from a file."""
    kept = {
        field: value
        for field, value in cells(old).items()
        if field.startswith("last_preload") and value is not None and cells(new).get(field, "") is None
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
