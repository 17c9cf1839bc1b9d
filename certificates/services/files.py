"""These services make drafts, and hand out the stored files of an issued certificate."""

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Calibration, Status
from certificates.content import content_of
from certificates.models import Certificate, Draft
from certificates.services.readiness import readiness
from laboratory.errors import Conflict, require
from laboratory.models import User
from laboratory.services import jobs, records

MEDIA_TYPES = {"pdf": "application/pdf", "dcc": "application/xml"}


@transaction.atomic
def request_draft(actor: User, calibration: Calibration) -> Draft:
    """Start a draft PDF unless the last one is current. The actor does not become a contributor by it."""
    require(actor.may_calibrate)
    calibration = records.locked(Calibration, calibration.pk)
    if calibration.status == Status.ISSUED:
        raise Conflict(_("This calibration has its certificate."))
    state = readiness(calibration)
    if not state.evaluated:
        raise Conflict(_("Evaluate every run first."))
    content = content_of(calibration, state.budgets)
    draft = calibration.drafts.select_related("job").first()
    if draft is None or draft.content != content or draft.job.failed:
        calibration.drafts.all().delete()
        draft = calibration.drafts.create(content=content, job=jobs.start(actor, "draft"))
    return draft


def draft_file(draft: Draft) -> tuple[bytes, str, str]:
    """Return the content, media type and name of a draft's PDF, or refuse while it is not ready."""
    if draft.pdf is None:
        raise Conflict(_("The PDF is not ready yet."))
    return bytes(draft.pdf), MEDIA_TYPES["pdf"], f"draft-{draft.calibration_id}.pdf"


def certificate_file(certificate: Certificate, kind: str) -> tuple[bytes, str, str]:
    """Return the content, media type and name of a certificate's file, or refuse while it is not ready."""
    file = certificate.files.filter(kind=kind).first()
    if file is None:
        raise Conflict(_("The PDF is not ready yet."))
    return bytes(file.content), MEDIA_TYPES[kind], str(file)
