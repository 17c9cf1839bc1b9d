"""These functions queue background jobs, and run them in a Celery worker or, with no broker, in-process."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from typing import Any

from celery import current_app
from django import db
from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError

from laboratory.broker import LENGTHY_KINDS, queue_of
from laboratory.errors import Conflict, require
from laboratory.models import AuditEntry, Job, User
from laboratory.services import audit

logger = logging.getLogger(__name__)

Handler = Callable[[Job], None]
_handlers: dict[str, Handler] = {}

MAX_ATTEMPTS = 3


def handler(kind: str) -> Callable[[Handler], Handler]:
    """Register the work for a kind of job, in an app's `tasks`. It may run twice: make it idempotent."""

    def register(function: Handler) -> Handler:
        _handlers[kind] = function
        return function

    return register


def start(actor: User, kind: str) -> Job:
    """Create a job that runs once the transaction commits. Write its subject in the same transaction."""
    job = Job.objects.create(kind=kind, requested_by=actor)
    transaction.on_commit(partial(_dispatch, job.pk, job.kind))
    return job


@transaction.atomic
def retry(actor: User, job: Job) -> None:
    require(actor.may_calibrate)
    failed = Job.objects.filter(pk=job.pk, state=Job.State.FAILED)
    if not failed.update(state=Job.State.QUEUED, error="", attempts=0, updated_at=timezone.now()):
        raise Conflict(_("Only a job that has failed can be tried again."))
    transaction.on_commit(partial(_dispatch, job.pk, job.kind))


def run(job_id: int) -> None:
    row = Job.objects.filter(pk=job_id)
    # Only one of two deliveries wins this update.
    if not row.filter(state=Job.State.QUEUED).update(
        state=Job.State.RUNNING, progress_pct=5, attempts=F("attempts") + 1, updated_at=timezone.now()
    ):
        return
    job = row.get()
    try:
        autodiscover_modules("tasks")
        with audit.through(AuditEntry.Channel.TASK), _heartbeat(job_id):
            _handlers[job.kind](job)
    except (db.OperationalError, db.InterfaceError):
        # The job is not at fault. Its lease runs out, and it is queued again once the database is back.
        logger.exception("Job %s lost its database", job)
    except Exception as error:
        logger.exception("Job %s failed", job)
        row.filter(state=Job.State.RUNNING).update(
            state=Job.State.FAILED, error=f"{type(error).__name__}: {error}", updated_at=timezone.now()
        )
    else:
        row.update(state=Job.State.DONE, progress_pct=100, error="", updated_at=timezone.now())


def fill_in(job: Job, subjects: QuerySet[Any], compute: Callable[[Any], dict[str, Any]]) -> None:
    """Compute and save the `result` and other fields of the job's subject, unless it has a result."""
    waiting = subjects.filter(job=job, result__isnull=True)
    if subject := waiting.first():
        values = compute(subject)
        with transaction.atomic():
            if waiting.select_for_update(of=["self"]).first():
                audit.update(job.requested_by, subject, **values)


@contextmanager
def _heartbeat(job_id: int) -> Iterator[None]:
    """Renew the job's lease while it runs, up to its time limit, so that no other worker takes it."""
    ended, interval = threading.Event(), settings.JOB_PATIENCE / 4
    deadline = timezone.now() + timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT)

    def beat() -> None:
        while not ended.wait(interval.total_seconds()) and timezone.now() < deadline:
            with suppress(db.Error):
                Job.objects.filter(pk=job_id, state=Job.State.RUNNING).update(updated_at=timezone.now())
            db.connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def requeue_stale() -> None:
    """Pick up jobs whose message was lost or whose worker died."""
    now = timezone.now()
    stale = Job.objects.filter(updated_at__lt=now - settings.JOB_PATIENCE)
    silent, waiting = stale.filter(state=Job.State.RUNNING), stale.filter(state=Job.State.QUEUED)
    silent.filter(attempts__gte=MAX_ATTEMPTS).update(
        state=Job.State.FAILED, error="The process stopped before the job was done.", updated_at=now
    )
    silent.update(state=Job.State.QUEUED)
    for job_id, kind in list(waiting.order_by("id").values_list("pk", "kind")):
        if waiting.filter(pk=job_id).update(updated_at=now):
            _dispatch(job_id, kind)


def _dispatch(job_id: int, kind: str) -> None:
    if not settings.CELERY_BROKER_URL:
        if kind in LENGTHY_KINDS:
            threading.Thread(target=_run_and_close, args=[job_id], daemon=True).start()
        else:
            run(job_id)
        return
    try:
        current_app.send_task("laboratory.tasks.run_job", [job_id], queue=queue_of(kind), ignore_result=True)
    except OperationalError:
        logger.warning("The broker does not answer; job %s waits to be queued again", job_id)


def _run_and_close(job_id: int) -> None:
    try:
        run(job_id)
    finally:
        db.connection.close()
