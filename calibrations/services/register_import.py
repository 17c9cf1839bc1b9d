"""This service adds the customers or instruments of a spreadsheet, either all or none."""

from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.register_import.plan import Plan
from calibrations.register_import.rows import Entry
from calibrations.services import register
from laboratory.errors import Conflict, invalid, require
from laboratory.models import AuditEntry, Laboratory, User
from laboratory.services import audit


@transaction.atomic
@audit.through(AuditEntry.Channel.IMPORT)
def import_entries(actor: User, entries: list[Entry], fingerprint: str) -> Plan:
    """Save the entries' new records, unless the plan differs from the preview with this `fingerprint`."""
    require(actor.may_calibrate)
    # Customers have no unique key, so a double click must wait here and then find them.
    Laboratory.locked()
    plan = Plan(entries)
    if plan.fingerprint != fingerprint:
        raise Conflict(_("The records have changed since the preview. Nothing was imported. Check it again."))
    if plan.wrong:
        raise invalid(("", problem) for line in plan.wrong for problem in line.entry.problems)
    for record in plan.new:
        for link in (each.name for each in record._meta.fields if each.is_relation):
            setattr(record, link, getattr(record, link))  # The linked record has only now got its key.
        register.save(actor, record)
    return plan
