"""These functions save and delete any record, with its audit trail. Callers check the actor's right."""

from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, IntegrityError, transaction
from django.db.models import ProtectedError
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _

from laboratory.errors import Conflict, InUse, StaleVersion
from laboratory.models import Audited, Record, User
from laboratory.services import audit

R = TypeVar("R", bound=Record)


def locked(model: type[R], pk: int) -> R:
    """Return the stored record with this key, and lock its row until the transaction ends."""
    stored = model._default_manager.select_for_update().filter(pk=pk).first()
    if stored is None:
        raise Conflict(_("This record has been deleted."))
    return stored


def lock(record: R) -> R:
    """Lock and return the record's stored row, and refuse if someone has saved it since it was read."""
    stored = locked(type(record), record.pk)
    if stored.version != record.version:
        raise StaleVersion(stored.version)
    return stored


@transaction.atomic
def save(actor: User, record: R) -> R:
    """Validate, save and audit a record. Refuse if the stored version is no longer `record.version`."""
    stored = None if record._state.adding else lock(record)
    record.full_clean()
    record.version += stored is not None
    try:
        record.save()
    except IntegrityError as error:
        raise Conflict(_("Someone saved a conflicting record at the same moment. Try again.")) from error
    if stored:
        audit.changed(actor, record, stored.audited_values())
    else:
        audit.created(actor, record)
    return record


class _LoadingCollector(Collector):
    def can_fast_delete(self, *args: Any, **kwargs: Any) -> bool:
        return False  # Dependent rows must be loaded, so that the trail keeps their values too.


@transaction.atomic
def delete(actor: User, record: Record) -> None:
    collector = _LoadingCollector(DEFAULT_DB_ALIAS)
    try:
        collector.collect([lock(record)])
    except ProtectedError as error:
        referrers = error.protected_objects
        raise InUse(each.named_as if isinstance(each, Audited) else each for each in referrers) from error
    for _model, each in collector.instances_with_model():
        if isinstance(each, Audited):
            audit.deleted(actor, each)
    collector.delete()
