"""These services decline or apply the floor that raises a reduced sequence to the full calibrations' W."""

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Calibration, Run, Status
from calibrations.services.calibrations import require_editable
from calibrations.setup import setup_of
from certificates.services.amendment import require_reason
from certificates.services.review import return_for_rework
from laboratory.errors import Conflict, require
from laboratory.models import User
from laboratory.services import records


@transaction.atomic
def decline_floor(actor: User, run: Run, reason: str) -> Run:
    """Record the justification, which the certificate prints. The run must then be evaluated again."""
    require(actor.may_issue)
    reason = require_reason(reason)
    _reopen(actor, run, _("The floor was declined: %(reason)s") % {"reason": reason})
    if "floor_pct" not in setup_of(run).own_document(run):
        raise Conflict(_("This run has no floor."))
    run.floor_declined = {"reason": reason, "by": str(actor), "records": run.cited_records}
    return records.save(actor, run)


@transaction.atomic
def apply_floor(actor: User, run: Run) -> Run:
    """Take the justification back, so that the floor applies again."""
    require(actor.may_issue)
    _reopen(actor, run, _("The floor applies again."))
    if not run.floor_declined:
        raise Conflict(_("The floor of this run has not been declined."))
    run.floor_declined = {}
    return records.save(actor, run)


def _reopen(actor: User, run: Run, reason: str) -> None:
    """Lock the calibration, and return it if it is under review, since its figures will change.

    This is a reviewer's decision, so unlike other changes it does not make the actor a contributor.
    """
    run.calibration = records.locked(Calibration, run.calibration_id)
    if run.calibration.status == Status.SUBMITTED:
        return_for_rework(actor, run.calibration, reason)
    require_editable(run.calibration)
