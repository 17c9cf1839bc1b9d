"""These services import old workbooks as history, register their instruments, and remove an import again."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import PurePath

from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from calibrations.models import Customer, Instrument, Run, SavedMapping
from calibrations.services import register
from calibrations.services.calibrations import RUNS
from calibrations.setup import SETUPS
from imports.history.evaluation import DERIVED, NO_PATTERN, OldWorkbook
from imports.history.instruments import SEVERAL, overload, registered_instruments, type_of
from imports.history.proposal import proposed_places
from imports.models import HistoryImport, ImportedFile, Outcome
from imports.vocabulary import FIGURES, LABELS, REQUIRED
from laboratory.errors import Conflict, InUse, invalid, require
from laboratory.models import Job, User
from laboratory.services import audit, jobs, records
from worksheets.limits import MAX_BYTES, MEGABYTE, too_large

JOB = "history"
MAX_FILES = 500
MAX_TOTAL_BYTES = 200 * MEGABYTE
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
# The places are proposed from the first of so many files that can be read.
_SAMPLES = 3


def stepped_runs() -> QuerySet[Run]:
    """Return the runs whose readings are one table of force steps."""
    static = [name for name, setup in SETUPS.items() if setup.measurand == "static"]
    return RUNS.filter(calibration__procedure__in=static)


def is_workbook(name: str) -> bool:
    """Tell a folder's tables from its other files, and from those that Excel and the system leave there."""
    path = PurePath(name)
    return path.suffix.lower() in SUFFIXES and not path.name.startswith(("~$", "."))


def too_many() -> str:
    """Return the refusal of a folder that has too many files or bytes."""
    limits = {"count": MAX_FILES, "limit": MAX_TOTAL_BYTES // MEGABYTE}
    return _("Send at most %(count)s files and %(limit)s MB at a time.") % limits


def check_sizes(sizes: list[tuple[str, int]]) -> None:
    """Refuse files by their names and sizes, before any of them is read."""
    if not sizes:
        raise invalid([("files", _("There is no workbook or text table among these files."))])
    if len(sizes) > MAX_FILES or sum(size for _name, size in sizes) > MAX_TOTAL_BYTES:
        raise invalid([("files", too_many())])
    if large := [name for name, size in sizes if size > MAX_BYTES]:
        raise invalid(("files", str(too_large(name))) for name in large)


def create(
    actor: User, pattern: Run, mapping: SavedMapping | None, files: Iterable[tuple[str, bytes]]
) -> HistoryImport:
    """Store files that have passed `check_sizes`, and propose their places. Nothing is history yet."""
    require(actor.may_calibrate)
    batch = HistoryImport(pattern=pattern, procedure=pattern.calibration.procedure, created_by=actor)
    if not stepped_runs().filter(pk=pattern.pk).exists():
        raise invalid([("pattern", _("Choose a run with force steps."))])
    if mapping:
        if mapping.procedure != batch.procedure:
            raise invalid([("mapping", _("This mapping is for another method than the pattern’s."))])
        batch.mapping_name, batch.mapping = mapping.name, mapping.mapping
    with transaction.atomic():
        records.save(actor, batch)
        for name, content in files:
            digest = hashlib.sha256(content).hexdigest()
            audit.created(actor, batch.files.create(name=name[-255:], content=content, sha256=digest))
    # Reading takes a while, and must not hold the database's lock.
    for old in samples(batch):
        batch.places = max(batch.places, proposed_places(old), key=len)
        if batch.places.keys() & FIGURES.keys():
            break
    return records.save(actor, batch)


def samples(batch: HistoryImport) -> list[OldWorkbook]:
    """Return the import's first few files, on which its places are proposed and tried."""
    return [OldWorkbook(batch, file.name, bytes(file.content)) for file in batch.files.all()[:_SAMPLES]]


def _check_places(places: dict[str, str]) -> None:
    """Refuse places with an unknown key, or without a required one."""
    unknown = places.keys() - LABELS.keys()
    problems = [(f"places.{key}", _("This field is unknown. Check its spelling.")) for key in unknown]
    problems += [(f"places.{key}", _("This value is missing.")) for key in REQUIRED if not places.get(key)]
    if problems:
        raise invalid(problems)


def trial(actor: User, batch: HistoryImport) -> ImportedFile:
    """Return what the import's settings, saved or not, make of the first of its files that can be read."""
    require(actor.may_calibrate)
    refused = []
    for old in samples(batch):
        if (file := old.evaluated(batch.places)).result:
            others = ImportedFile.objects.exclude(batch=batch)
            _check_repetition(file, hashlib.sha256(old.content).hexdigest(), others)
            return file
        refused.append(file)
    return refused[0]


@transaction.atomic
def start(actor: User, batch: HistoryImport) -> HistoryImport:
    """Save the import's settings, and start the job that reads all its files afresh."""
    require(actor.may_calibrate)
    _lock_idle(batch)
    _check_places(batch.places)
    blank = ImportedFile()
    for file in batch.files.exclude(outcome=Outcome.WAITING):
        audit.update(actor, file, **{name: getattr(blank, name) for name in DERIVED})
    batch.job, batch.language = jobs.start(actor, JOB), translation.get_language()
    return records.save(actor, batch)


def read_waiting(job: Job) -> None:
    """Read each file of the job's import that has no outcome yet, so that a job goes on where it stopped."""
    batch = HistoryImport.objects.filter(job=job).first()
    if batch is None:
        return
    waiting, total = batch.files.filter(outcome=Outcome.WAITING, batch__job=job), batch.files.count()
    with translation.override(batch.language):
        while file := waiting.first():
            read = OldWorkbook(batch, file.name, bytes(file.content)).evaluated(batch.places)
            with transaction.atomic():
                if waiting.filter(pk=file.pk).select_for_update(of=["self"]).first():
                    _check_repetition(read, file.sha256, ImportedFile.objects.all())
                    audit.update(job.requested_by, file, **{name: getattr(read, name) for name in DERIVED})
            job.report(100 * (total - waiting.count()) // total)


def _check_repetition(read: ImportedFile, sha256: str, others: QuerySet[ImportedFile]) -> None:
    """Refuse a file that is history already, and warn of another file about the same calibration."""
    if not read.result:
        return
    others = others.filter(direction=read.direction, result__isnull=False)
    if twin := others.filter(sha256=sha256).first():
        message = _("The same file is history already, as “%(name)s” in %(import)s.")
        read.outcome, read.warnings = Outcome.REFUSED, [message % {"name": twin.name, "import": twin.batch}]
        read.instrument, read.document, read.result, read.comparison, read.notes = None, None, None, [], []
    elif alike := others.filter(serial=read.serial, calibrated_on=read.calibrated_on).first():
        message = _("“%(name)s” in %(import)s has the same serial number, date and direction.")
        read.warnings.append(message % {"name": alike.name, "import": alike.batch})


def unattached(batch: HistoryImport) -> QuerySet[ImportedFile]:
    """Return the files that were evaluated, and whose instrument is not registered."""
    return batch.files.filter(result__isnull=False, instrument=None)


@transaction.atomic
def register_instruments(actor: User, batch: HistoryImport) -> list[str]:
    """Attach each unattached file to its instrument, made like the pattern's if need be. Return why not."""
    require(actor.may_calibrate)
    pattern, problems = _lock_idle(batch), []
    # The latest workbook names the present owner.
    for file in unattached(batch).order_by("-calibrated_on", "id"):
        try:
            found = registered_instruments(file, pattern) or [_register(actor, batch, pattern, file)]
            if len(found) > 1:
                raise Conflict(str(SEVERAL))
        except Conflict as conflict:
            problems.append(f"{file.serial}: {conflict}")
        else:
            audit.update(actor, file, instrument=found[0])
    return list(dict.fromkeys(problems))


def _register(actor: User, batch: HistoryImport, pattern: Run, file: ImportedFile) -> Instrument:
    """Save the instrument that a file states, and its type if that is new. Raise `Conflict` if in doubt."""
    customers = [pattern.calibration.customer]
    if file.customer:
        customers = list(Customer.objects.filter(name__iexact=file.customer))
    if len(customers) != 1:
        message = _(
            "No single customer is called “%(name)s”. Register the customer, or the instrument, first."
        )
        raise Conflict(message % {"name": file.customer})
    kind = type_of(file, pattern)
    assert file.result
    if reason := overload(kind, file.result["steps"][-1]["force"], file.force_unit):
        raise Conflict(reason)
    if kind.pk is None:
        register.save(actor, kind)
    instrument = register.save(actor, Instrument(type=kind, serial=file.serial, customer=customers[0]))
    batch.registered.add(instrument)
    return instrument


@transaction.atomic
def remove(actor: User, batch: HistoryImport) -> None:
    """Delete an import with its files, and the instruments that it registered unless they are now in use."""
    require(actor.may_calibrate)
    instruments = list(batch.registered.all())
    records.delete(actor, batch)
    for instrument in instruments:
        with suppress(InUse):
            register.delete(actor, instrument)


def _lock_idle(batch: HistoryImport) -> Run:
    """Lock an import and return its pattern. Refuse if that is gone, or if files are still being read."""
    stored = records.lock(batch)
    if stored.job and stored.job.pending:
        raise Conflict(_("The files are still being read. Wait until that is done."))
    if batch.pattern is None:
        raise Conflict(str(NO_PATTERN))
    return batch.pattern
