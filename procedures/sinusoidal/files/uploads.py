"""This module holds a sinusoidal run's files, has a job read them, and takes their rows over on request."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from copy import copy, deepcopy
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from calibrations.models import ReadingsFile, Run, Upload
from calibrations.readings import as_numbers
from calibrations.services import mappings, readings_files
from calibrations.services.calibrations import lock_for_change
from calibrations.setup import setup_of
from laboratory.errors import Conflict, invalid, problems_of, require
from laboratory.models import AuditEntry, Job, User
from laboratory.services import audit, jobs, records
from procedures.sinusoidal.files import record_files, table_files
from procedures.sinusoidal.files.time_records import MAX_RECORD_BYTES
from procedures.sinusoidal.readings import Load, Row, load_named
from procedures.sinusoidal.services import save_readings
from procedures.sinusoidal.setup import Sinusoidal
from procedures.sinusoidal.tables import place_of
from worksheets import MAX_BYTES, FileError, Mapping, Options, Reader
from worksheets.limits import MEGABYTE

JOB = "uploads"
MAX_FILES = 100
MAX_UPLOAD_BYTES = 4 * MAX_RECORD_BYTES


def waiting(run: Run) -> QuerySet[Upload]:
    """Return the run's uploads that have not been taken over or discarded yet."""
    return Upload.objects.filter(file__run=run).select_related("file", "job").defer("file__content")


def require_editable(actor: User, run: Run) -> None:
    readings_files.require_editable(actor, run)
    if not isinstance(setup_of(run), Sinusoidal):
        raise Conflict(_("Only a sinusoidal run takes its files by load mass."))


def _load(run: Run, upload: Upload, name: str) -> Load:
    if (load := load_named(run.method, upload.group, name)) is None:
        raise invalid([("load", _("The set-up has no load mass “%(name)s”.") % {"name": name})])
    if upload.table not in load.tables:
        raise invalid([("holds", _("The inverted mounting needs no resonance sweep."))])
    return load


@transaction.atomic
def hold(actor: User, run: Run, files: Sequence[UploadedFile], like: Upload) -> list[Upload]:
    """Store the files and start one job to read them. `like` gives their content, load mass and options."""
    require_editable(actor, run)
    _load(run, like, like.load)
    limit = MAX_RECORD_BYTES if like.is_record else MAX_BYTES
    if large := [each.name for each in files if (each.size or 0) > limit]:
        message = _("“%(name)s” is larger than %(limit)s MB.")
        raise invalid(("files", message % {"name": name, "limit": limit // MEGABYTE}) for name in large)
    if len(files) > MAX_FILES or sum(each.size or 0 for each in files) > MAX_UPLOAD_BYTES:
        raise invalid([("files", too_many())])
    like.job, like.language, held = jobs.start(actor, JOB), translation.get_language(), []
    for each in files:
        file = readings_files.unsaved_file(actor, run, each.name or "", each.read())
        file.save()
        held.append(upload := copy(like))
        upload.file_id = file.pk  # Not the file itself, whose content would stay in memory.
        upload.save()
    return held


def too_many() -> str:
    limits = {"count": MAX_FILES, "limit": MAX_UPLOAD_BYTES // MEGABYTE}
    return _("Send at most %(count)s files and %(limit)s MB at a time.") % limits


@transaction.atomic
def read_again(actor: User, run: Run, uploads: Sequence[Upload], options: dict[str, Any]) -> None:
    """Start a job that reads the uploads again, with further options or for the load mass they now name."""
    require_editable(actor, run)
    job = jobs.start(actor, JOB)
    for upload in uploads:
        _load(run, upload, upload.load)
        Upload.objects.filter(pk=upload.pk).update(
            job=job,
            load=upload.load,
            inverted=upload.inverted,
            options=upload.options | options,
            outcome=None,
            language=translation.get_language(),
        )


def discard(actor: User, run: Run, keys: Sequence[int]) -> None:
    require(actor.may_calibrate)
    run.files.filter(upload__in=keys, imported_at=None).defer("content").delete()


@jobs.handler(JOB)
def read_all(job: Job) -> None:
    """Read the job's uploads. Each outcome is stored at once, so that a second attempt resumes."""
    unread = Upload.objects.filter(job=job, outcome__isnull=True)
    keys = list(unread.values_list("pk", flat=True))

    def report(done: int, share: float) -> None:
        job.report(5 + int(94 * (done + share) / len(keys)))

    for done, key in enumerate(keys):
        if upload := unread.select_related("file__run").filter(pk=key).first():
            with translation.override(upload.language):
                outcome = _outcome(upload, partial(report, done))
            unread.filter(pk=key).update(outcome=outcome)
        report(done, 1)


def _present_load(upload: Upload) -> Load:
    if (load := load_named(upload.file.run.method, upload.group, upload.load)) is None:
        raise FileError(_("The set-up has no load mass “%(name)s”.") % {"name": upload.load})
    return load


def table_reader(upload: Upload) -> Reader:
    return table_files.reader(table_files.Wanted.of(upload.file.run, _present_load(upload), upload.table))


def table_options(upload: Upload) -> Options:
    given, saved = upload.options, mappings.saved_for(upload.file.run.calibration.procedure)
    mapping = Mapping.model_validate(given["mapping"]) if given.get("mapping") else None
    return Options(given.get("decimal_sign", ""), given.get("sheet", ""), mapping=mapping, saved=saved)


def _outcome(upload: Upload, progress: Callable[[float], None]) -> dict[str, Any]:
    run, content = upload.file.run, bytes(upload.file.content)
    try:
        if upload.is_record:
            _present_load(upload)
            found = record_files.read(run, upload, content, progress)
        else:
            table = table_reader(upload).read_file(content, upload.file.name, table_options(upload))
            found = table.readings | {
                "notes": table.notes,
                "mapping": table.mapping and table.mapping.as_data(),
            }
    except FileError as error:
        refusal = {"messages": error.messages, "option": error.option, "choices": error.choices}
        return {"refusal": refusal} | ({"mapping": error.mapping.as_data()} if error.mapping else {})
    return found | {"signal_unit": run.reading_unit}


@transaction.atomic
@audit.through(AuditEntry.Channel.IMPORT)
def take_over(actor: User, run: Run, keys: Sequence[int], replace: bool = False) -> Run:
    """Add the uploads' rows to their tables, or with `replace` put them in place of those tables' rows.

    `run.version` is the version that the actor saw.
    """
    require_editable(actor, run)
    lock_for_change(actor, run.calibration_id)
    records.lock(run)
    uploads = list(waiting(run).filter(pk__in=keys))
    if not uploads or len(uploads) != len(set(keys)) or not all(each.rows for each in uploads):
        raise invalid([("uploads", _("Choose files that have been read and are still waiting."))])
    run = copy(run)
    run.readings = deepcopy(run.readings)
    batches = [batch for upload in uploads for batch in _batches(run, upload)]
    for held, _new in batches if replace else ():
        held.clear()
    for held, new in batches:
        # The same file twice would count as a second measurement, and lower the uncertainty.
        known = as_numbers(held)
        held += [row for row in new if as_numbers(row) not in known]
        held.sort(key=lambda row: float(row["frequency"] or "inf"))
    try:
        save_readings(actor, run)
    except ValidationError as error:
        placed = ((place_of(run.method, field), message) for field, message in problems_of(error))
        raise invalid(("uploads", f"{at.label}: {text}" if at else text) for at, text in placed) from None
    for upload in uploads:
        _keep_original(actor, upload)
    return run


def _batches(run: Run, upload: Upload) -> list[tuple[list[Row], list[Row]]]:
    """Pair each of the run's tables that the file has rows for with those rows."""
    if (upload.outcome or {})["signal_unit"] != run.reading_unit:
        message = _("The unit of the signal has changed since “%(name)s” was read. Read it again.")
        raise invalid([("uploads", message % {"name": upload})])
    by_load = defaultdict(list)
    for row in upload.rows:
        by_load[row.pop("load")].append(row)
    loads = {name: _load(run, upload, name) for name in by_load}
    return [(loads[name].entry_in(run.readings)[upload.table], rows) for name, rows in by_load.items()]


def _keep_original(actor: User, upload: Upload) -> None:
    """Keep the file as an original, and audit how it was read, so that it can be read that way again."""
    upload.file.mapping = (upload.outcome or {}).get("mapping")
    ReadingsFile.objects.filter(pk=upload.file_id).update(
        imported_at=timezone.now(), mapping=upload.file.mapping
    )
    audit.created(actor, upload.file)
    how = {"holds": upload.holds, upload.group: upload.load} | upload.options
    how.pop("mapping", None)
    audit.changed(actor, upload.file, {}, {f"read_as.{name}": value for name, value in how.items()})
    upload.delete()
