"""This module turns an empty installation into the demo, and reports its progress."""

import secrets
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.core.management.base import CommandError
from django.db import transaction
from django.db.models import QuerySet

from calibrations.models import Customer, Machine
from laboratory.models import Job, Laboratory, User
from laboratory.services import jobs
from labsite.demo.examples import EXAMPLES, fill
from labsite.demo.laboratory import ACCOUNTS, NAME
from labsite.demo_progress import progress

WriteLine = Callable[[str], None]


def install(url: str, write: WriteLine, on_open: Callable[[], None] = lambda: None) -> None:
    """Print the logins, and make the demo unless it is there. Refuse an installation with other records.

    All records are written in one transaction, so an interruption leaves the database empty. `on_open` is
    called as soon as they are committed. The certificates' PDFs take longer, and are made after that.
    """
    password_file = settings.DATA_DIR / "demo-password"
    empty = not (User.objects.exists() or Customer.objects.exists() or Machine.objects.exists())
    if empty:
        password_file.touch(mode=0o600)
        if not password_file.read_text():  # An earlier start may have printed one already.
            password_file.write_text(secrets.token_hex(6))
    elif not (password_file.exists() and Laboratory.current().name == NAME):
        raise CommandError("This installation holds records. The demo fills only an empty one.")
    write(f"Logins: {', '.join(ACCOUNTS)}\nPassword: {password_file.read_text()}")
    with transaction.atomic():
        # These callbacks run in order, and the examples add one for each job that makes a PDF.
        transaction.on_commit(partial(_count_pdfs, write))
        transaction.on_commit(on_open)
        if empty:
            _provide_seal(write)
            write("Working out the examples and their certificates …")
            fill(password_file.read_text(), url, partial(_report_example, write))
        else:
            _resume_pdfs(write)
    progress.pdfs_left = 0


def _waiting_jobs() -> QuerySet[Job]:
    """Return the jobs of the certificates that have no PDF yet."""
    return Job.objects.filter(kind="certificate", state__in=(Job.State.QUEUED, Job.State.RUNNING))


def _count_pdfs(write: WriteLine) -> None:
    """Note how many PDFs are left to make, and print the count if it has changed."""
    if (left := _waiting_jobs().count()) not in (0, progress.pdfs_left):
        write(f"PDFs still to be made: {left}")
    progress.pdfs_left = left


def _report_example(write: WriteLine, made: int) -> None:
    """Report that an example's records are made, and have the PDFs counted again after its jobs."""
    progress.examples_pct = 100 * made // len(EXAMPLES)
    write(f"Examples made: {made} of {len(EXAMPLES)}")
    transaction.on_commit(partial(_count_pdfs, write))


def _resume_pdfs(write: WriteLine) -> None:
    """Make the PDFs that an interrupted start has left, without waiting for their jobs to go stale."""
    _waiting_jobs().update(state=Job.State.QUEUED)
    for job in _waiting_jobs().order_by("id"):
        transaction.on_commit(partial(jobs.run, job.pk))
        transaction.on_commit(partial(_count_pdfs, write))


def _provide_seal(write: WriteLine) -> None:
    """Make a test key for the seal, unless the installation has a key."""
    # pyHanko is heavy, and a server without the demo must not load it.
    from certificates.seal import is_configured, key_file
    from labsite.demo.seal import make_test_key

    if not is_configured():
        make_test_key(key_file())
        write(f"PDFs are sealed with a self-signed test key, which proves nothing: {key_file()}")
