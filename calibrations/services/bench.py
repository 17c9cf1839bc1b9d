"""This service saves what is typed at the bench. It keeps invalid text too, to be corrected later."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Run
from calibrations.readings import put
from calibrations.services.calibrations import lock_run_for_change
from calibrations.services.kept_readings import note_reason
from calibrations.setup import CONDITIONS, setup_of
from laboratory.errors import StaleVersion
from laboratory.models import User
from laboratory.services import audit
from worksheets.numbers import NumberError, decimal_string, parse_number

MAX_TEXT = 200
SAVED = ("version", "last_autosave", "readings", "kept_readings", "unread")
KEPT = "kept."
NOTHING = ("", "-", "–", "n/a")


@dataclass(frozen=True)
class Autosave:
    """Identifies one save of a browser tab: the run's `version` that it last saw, and its own `count`."""

    version: int
    tab: str = ""
    count: int = 0


@transaction.atomic
def save_typed(actor: User, run_id: int, typed: Mapping[str, str], autosave: Autosave) -> Run:
    """Store what was typed, and return the run as it is stored.

    `typed` maps conditions and `readings.` cells to their text, and `kept.` with a cell to the reason for
    keeping its reading.
    """
    run = lock_run_for_change(actor, run_id)
    known = {*CONDITIONS, *(f"readings.{field}" for field in setup_of(run).typed_cells(run))}
    if run.version != autosave.version and not _follows_own_save(run, autosave):
        raise StaleVersion(run.version)
    before = run.audited_values()
    for field in known.intersection(typed):
        text = typed[field].replace("\0", "").strip()[:MAX_TEXT]
        try:
            value = parse_field(field, text)
            run.unread.pop(field, None)
        except ValidationError:
            value, run.unread[field] = parse_field(field, ""), text
        if field in CONDITIONS:
            setattr(run, field, value)
        else:
            put(run.readings, field.removeprefix("readings."), value)
    for field in (each for each in typed if each.startswith(KEPT)):
        note_reason(actor, run, field.removeprefix(KEPT), typed[field])
    run.version += 1
    run.last_autosave = {"tab": autosave.tab, "count": autosave.count, "version": run.version}
    # Not `records.save`: the calibration's lock covers its runs, and `parse_field` has checked each value.
    run.save(update_fields=["updated_at", *SAVED, *known.intersection(typed, CONDITIONS)])
    audit.changed(actor, run, before)
    return run


def _follows_own_save(run: Run, autosave: Autosave) -> bool:
    """Tell whether the stored version is this tab's own earlier save, whose answer never reached it."""
    last = run.last_autosave
    is_own = (last.get("tab"), last.get("version")) == (autosave.tab, run.version)
    return bool(autosave.tab) and is_own and last["count"] < autosave.count


def parse_field(field: str, text: str) -> Any:
    """Return the value of the text typed into a run's field, or raise `ValidationError`."""
    if field.startswith("readings.") or field == "zero_signal":
        try:
            reading = None if text.lower() in NOTHING else decimal_string(parse_number(text))
        except NumberError as error:
            raise ValidationError(str(error)) from None
        if field != "zero_signal":
            return reading
        text = reading or ""
    column: Any = Run._meta.get_field(field)
    return column.clean(column.formfield().clean(text), None)


def unread_problems(run: Run) -> list[tuple[str, str]]:
    """Return each field whose typed text could not be read, with the reason."""
    problems = []
    for field, text in run.unread.items():
        try:
            parse_field(field, text)
        except ValidationError as error:
            problems.append((field, error.messages[0]))
        else:
            # It reads in this user's language but did not in the writer's, so someone must confirm it.
            problems.append((field, _("“%(text)s” has not been read. Type it again.") % {"text": text}))
    return problems
