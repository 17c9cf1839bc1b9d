"""These services give the tables of one workbook to several runs, and take them over together."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.file_import import Proposal, proposal_of
from calibrations.models import Calibration, Directions, ReadingsFile, Run, Stage
from calibrations.models.calibration import EDITABLE
from calibrations.services import readings_files, repeat
from calibrations.services.calibrations import lock_for_change, require_editable
from calibrations.services.runs import save_run
from calibrations.setup import setup_of
from imports.matching import Match, matches, named_serials, text_of
from imports.models import HeldWorkbook
from imports.services.history import stepped_runs
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from worksheets import FileError, Options, read_sheets
from worksheets.choosing import FileTables
from worksheets.table import Table

MAX_TABLES = 40


@dataclass
class Entry:
    """An entry is one table of a workbook, with its chosen run and what would become of that run."""

    table: Table
    match: Match
    run: Run | None = None
    proposal: Proposal | None = None
    problems: list[str] = field(default_factory=list)
    needs_preview: bool = False
    """The problems lie in the file, where the run's own preview can settle them."""

    @property
    def run_to_repeat(self) -> Run | None:
        """Return a run to copy for this table, if its calibration has none in the table's direction."""
        runs, direction = self.match.runs, self.table.direction
        if not direction or not runs:
            return None
        is_possible = runs[0].calibration.instrument.type.directions in (Directions.BOTH, direction)
        return runs[0] if is_possible and all(run.direction != direction for run in runs) else None


class Distribution:
    """Matches a workbook's tables to the open runs, or raises `FileError` if it has none."""

    def __init__(self, actor: User, workbook: HeldWorkbook) -> None:
        require(actor.may_calibrate)
        self.actor, self.name, self.content = actor, workbook.name, bytes(workbook.content)
        self.runs = open_runs(workbook.calibration)
        self.sheets = read_sheets(self.content, self.name)
        self._tables: dict[str, FileTables] = {}
        # The other open calibrations count too, so that a workbook of one of them is not taken for this one.
        known = set(_editable_runs().values_list("calibration__instrument__serial", flat=True))
        # Any procedure finds the same blocks of numbers, but ranks them by what it needs.
        named = named_serials(" | ".join(map(text_of, self.sheets)), known)
        likeliest = max(self.runs, key=lambda run: run.calibration.instrument.serial in named)
        tables = self.tables_for(likeliest).likely
        if not tables:
            raise FileError(_("“%(name)s” has no table of readings.") % {"name": self.name})
        if len(tables) > MAX_TABLES:
            message = _("“%(name)s” has more than %(most)s tables. Part it into several files.")
            raise FileError(message % {"name": self.name, "most": MAX_TABLES})
        found = matches(tables, self.sheets, self.runs, known, workbook.calibration is not None)
        self.entries = [Entry(table, match) for table, match in zip(tables, found, strict=True)]

    def tables_for(self, run: Run) -> FileTables:
        """Return the file's tables as the run's reader finds them, once for all runs with one set-up."""
        setup = [run.calibration.procedure, run.method, run.direction, run.forces]
        key = json.dumps([*setup, run.force_unit, run.reading_unit], sort_keys=True)
        if key not in self._tables:
            self._tables[key] = setup_of(run).file_reader(run).tables(self.sheets)
        return self._tables[key]

    def choose(self, runs: Sequence[Run | None], options: Options | None = None) -> None:
        """Give each table its run, or None to skip it, and try what the run would become."""
        chosen = Counter(runs)
        for entry, run in zip(self.entries, runs, strict=True):
            entry.run = run
            if run and chosen[run] > 1:
                entry.problems = [_("This run is chosen for another table too.")]
            elif run:
                self._try(entry, run, options or Options())

    def _try(self, entry: Entry, run: Run, given: Options) -> None:
        """Give the entry what the run would become with its table, or else the problems."""
        options = Options(given.decimal_sign, "", given.mass_as_force, entry.table.pointer)
        reader = setup_of(run).file_reader(run)
        try:
            options = readings_files.options_for(self.actor, run, options)
            mapped = reader.map(self.sheets, options, self.tables_for(run))
            proposal = proposal_of(run, reader.read(mapped), mapped.recognised)
            readings_files.rehearse(self.actor, proposal)
            entry.proposal = proposal
        except (FileError, ValidationError) as error:
            entry.problems, entry.needs_preview = error.messages, True

    def file_for(self, run: Run) -> ReadingsFile:
        """Return an unsaved copy of the workbook, for the run to keep."""
        return readings_files.unsaved_file(self.actor, run, self.name, self.content)

    @transaction.atomic
    def take_over(self, *, discard_lost: bool = False) -> list[Run]:
        """Save the readings of every chosen run, or of none. Refuse if one has changed since."""
        if problems := [
            (f"runs.{at}", each) for at, entry in enumerate(self.entries) for each in entry.problems
        ]:
            raise invalid(problems)
        proposals = [entry.proposal for entry in self.entries if entry.proposal]
        if not proposals:
            raise invalid([("runs", _("Choose a run for at least one table."))])
        # Two users who lock in the same order cannot wait for each other.
        for calibration in sorted({each.run.calibration_id for each in proposals}):
            lock_for_change(self.actor, calibration)
        return [
            readings_files.take_over(self.actor, each, self.file_for(each.run), discard_lost=discard_lost)
            for each in proposals
        ]


def _editable_runs() -> QuerySet[Run]:
    return stepped_runs().filter(calibration__status__in=EDITABLE)


def open_runs(calibration: Calibration | None) -> list[Run]:
    """Return the runs that a table can fill, the latest calibration first, or refuse if there is none."""
    runs = _editable_runs().order_by("-calibration", "stage", "direction")
    if calibration:
        require_editable(calibration)
        runs = runs.filter(calibration=calibration)
    if not runs:
        raise Conflict(_("There is no open run with force steps. Set one up first."))
    return list(runs)


@transaction.atomic
def hold(actor: User, name: str, content: bytes, calibration: Calibration | None) -> HeldWorkbook:
    """Keep an upload while its tables are given to runs, in place of this user's earlier one."""
    require(actor.may_calibrate)
    expired = Q(uploaded_at__lt=timezone.now() - readings_files.UNCONFIRMED_LIFE)
    HeldWorkbook.objects.filter(Q(uploaded_by=actor) | expired).delete()
    return HeldWorkbook.objects.create(name=name, content=content, calibration=calibration, uploaded_by=actor)


def release(workbook: HeldWorkbook) -> None:
    workbook.delete()


def add_run(actor: User, like: Run, direction: str) -> Run:
    """Save an empty run with the set-up of `like`, in the other direction."""
    run = repeat.run_like(like, like.calibration)
    run.direction, run.stage = direction, Stage.AS_FOUND
    return save_run(actor, run)
