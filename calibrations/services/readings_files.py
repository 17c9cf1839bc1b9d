"""These services import a run's readings from a file, and keep the file."""

import hashlib
from copy import copy
from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.file_import import Proposal, propose, with_display_unit
from calibrations.models import ReadingsFile, Run
from calibrations.services import calibrations, mappings
from calibrations.services.runs import save_run
from laboratory.errors import invalid, require
from laboratory.models import AuditEntry, User
from laboratory.services import audit
from worksheets import Options

UNCONFIRMED_LIFE = timedelta(days=1)


def require_editable(actor: User, run: Run) -> None:
    """Refuse unless the actor may change the run. Unlike a lock, this does not add a contributor."""
    require(actor.may_calibrate)
    calibrations.require_editable(run.calibration)


def originals(run: Run) -> QuerySet[ReadingsFile]:
    """Return the files whose readings were imported into the run."""
    return run.files.filter(imported_at__isnull=False).select_related("uploaded_by").defer("content")


def unsaved_file(actor: User, run: Run, name: str, content: bytes) -> ReadingsFile:
    digest = hashlib.sha256(content).hexdigest()
    return ReadingsFile(run=run, name=name, content=content, sha256=digest, uploaded_by=actor)


@transaction.atomic
def hold(actor: User, file: ReadingsFile) -> ReadingsFile:
    """Keep an upload for its preview, in place of this user's earlier one for the run."""
    require_editable(actor, file.run)
    superseded = Q(run=file.run, uploaded_by=actor) | Q(uploaded_at__lt=timezone.now() - UNCONFIRMED_LIFE)
    ReadingsFile.objects.filter(superseded, imported_at=None, upload=None).delete()
    file.save()
    return file


def discard(actor: User, file: ReadingsFile) -> None:
    ReadingsFile.objects.filter(pk=file.pk, uploaded_by=actor, imported_at=None).delete()


def options_for(actor: User, run: Run, options: Options) -> Options:
    """Add the saved mappings and the run's own unit to the options, for someone who may change the run."""
    require_editable(actor, run)
    return replace(with_display_unit(run, options), saved=mappings.saved_for(run.calibration.procedure))


def read(actor: User, run: Run, file: ReadingsFile, options: Options) -> Proposal:
    return propose(run, bytes(file.content), file.name, options_for(actor, run, options))


@transaction.atomic
def rehearse(actor: User, proposal: Proposal) -> None:
    """Try to save the proposed run and roll back, so that any refusal is raised and nothing is stored."""
    save_run(actor, copy(proposal.run))
    transaction.set_rollback(True)


@transaction.atomic
@audit.through(AuditEntry.Channel.IMPORT)
def take_over(actor: User, proposal: Proposal, file: ReadingsFile, *, discard_lost: bool = False) -> Run:
    """Save the proposed readings and their file. `proposal.run.version` is the version the actor saw."""
    run = save_run(actor, copy(proposal.run))
    if proposal.lost and not discard_lost:
        message = _("Readings of the run that the file has nothing for: %(count)s. Confirm that they may go.")
        raise invalid([("discard", message % {"count": len(proposal.lost)})])
    file.imported_at, file.mapping = timezone.now(), proposal.mapping.as_data()
    file.save()
    audit.created(actor, file)
    return run
