"""These services derive, release and withdraw a sample's limits."""

from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from apriori.models import Characteristic, Limit, LimitKind, LimitWithdrawal, Specimen, TypeSample
from apriori.models.sample import specimens_of
from apriori.services import impact
from apriori.services.samples import lock_sample
from forcemath.type_sample.document import FEWEST_SPECIMENS
from laboratory.errors import Conflict, invalid, require
from laboratory.models import Laboratory, User
from laboratory.services import audit, jobs

MOST_SPECIMENS = 1000


def _limit_input(sample: TypeSample, name: str, specimens: list[Specimen]) -> dict[str, Any]:
    """Return the `document` and the `basis` that a limit would have if it were derived now."""
    specimens = [each for each in specimens if each.values_of(name)]
    kind = sample.instrument_type
    document = {
        "procedure": "type-sample",
        "characteristic": name,
        "force_unit": sample.force_unit,
        "forces": sample.forces,
        "specimens": [
            {
                "serial": each.serial,
                "values_pct": each.values_of(name),
                "batch": each.batch,
                "resolution": each.resolution,
            }
            for each in specimens
            if each.counted
        ],
    }
    basis = {
        "laboratory": Laboratory.current().name,
        "type": f"{kind.manufacturer} {kind.designation}",
        "design": kind.design,
        "nominal_force": kind.nominal_force,
        "nominal_force_unit": kind.force_unit,
        "machine": sample.machine.name,
        "note": sample.note,
        "specimens": [
            {
                "id": each.pk,
                "serial": each.serial,
                "origin": each.origin,
                "values_pct": each.values_of(name),
                "counted": each.counted,
                "withdrawn": each.withdrawn,
                "exclusion_reason": each.exclusion_reason,
                "excluded_by": str(each.excluded_by or ""),
            }
            for each in specimens
        ],
    }
    return {"document": document, "basis": basis}


def is_current(limit: Limit, specimens: list[Specimen] | None = None) -> bool:
    """Tell whether the sample still has the specimens that the limit was derived from."""
    now = _limit_input(limit.sample, limit.characteristic, specimens or specimens_of(limit.sample))
    return now["document"] == limit.document and now["basis"]["specimens"] == limit.basis["specimens"]


@transaction.atomic
def derive(actor: User, sample: TypeSample) -> list[Limit]:
    """Return a limit for each characteristic with enough specimens, and start a job for each new one."""
    require(actor.may_calibrate)
    sample = lock_sample(sample.pk)
    specimens, limits = specimens_of(sample), []
    for name in Characteristic.values:
        frozen = _limit_input(sample, name, specimens)
        limit = sample.limits.filter(characteristic=name, number__isnull=True).first()
        if limit is None or limit.job.failed or {"document": limit.document, "basis": limit.basis} != frozen:
            if limit:
                audit.deleted(actor, limit)
                limit.delete()
            if not FEWEST_SPECIMENS <= len(frozen["document"]["specimens"]) <= MOST_SPECIMENS:
                continue
            limit = sample.limits.create(characteristic=name, job=jobs.start(actor, "limit"), **frozen)
            audit.created(actor, limit)
        limits.append(limit)
    if not limits:
        raise Conflict(_("A limit needs 3 to 1000 specimens that count (Table 10)."))
    return limits


@transaction.atomic
def release(actor: User, limit: Limit, kind: str, note: str = "") -> Limit:
    """Release the limit as the next version, which supersedes the earlier ones of its characteristic."""
    require(actor.may_issue)
    limit = _lock_limit(limit)
    if limit.number:
        raise Conflict(_("This limit has been released, and never changes."))
    if limit.result is None:
        raise Conflict(_("This limit has no result yet."))
    if not is_current(limit):
        raise Conflict(_("The specimens have changed since this limit was derived. Derive it again."))
    if kind not in LimitKind.values:
        raise invalid([("kind", _("Choose the kind of limit."))])
    if not note.strip() and any(each["severity"] == "warning" for each in limit.result["findings"]):
        raise invalid([("note", _("The sample has warnings. Say why the limit holds all the same."))])
    versions = limit.sample.limits.filter(characteristic=limit.characteristic)
    number = (versions.aggregate(last=Max("number"))["last"] or 0) + 1
    signed = {"released_by": actor, "released_at": timezone.now(), "release_note": note.strip()}
    audit.update(actor, limit, number=number, kind=kind, **signed)
    impact.check_release(actor, limit)
    return limit


@transaction.atomic
def withdraw(actor: User, limit: Limit, reason: str) -> LimitWithdrawal:
    """Withdraw a released limit. The version that it superseded does not come back."""
    require(actor.may_issue)
    limit = _lock_limit(limit)
    if limit.state in (Limit.State.DERIVED, Limit.State.WITHDRAWN):
        raise Conflict(_("Only a released limit can be withdrawn, and only once."))
    if not reason.strip():
        raise invalid([("reason", _("Say why it is withdrawn."))])
    return audit.created(actor, LimitWithdrawal.objects.create(limit=limit, by=actor, reason=reason.strip()))


def _lock_limit(limit: Limit) -> Limit:
    stored = lock_sample(limit.sample_id).limits.filter(pk=limit.pk).first()
    if stored is None:
        raise Conflict(_("The specimens have changed since this limit was derived. Derive it again."))
    return stored
