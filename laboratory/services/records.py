"""Saving and deleting, the same for every kind of record. Callers have checked the actor's right."""

from typing import TypeVar

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from laboratory.errors import Conflict, StaleVersion
from laboratory.models import Record

R = TypeVar("R", bound=Record)


def lock(record: R) -> R:
    """The stored row, locked until the transaction ends, provided it is still the version of `record`."""
    stored = type(record)._default_manager.select_for_update().filter(pk=record.pk).first()
    if stored is None:
        raise Conflict(_("This record has been deleted."))
    if stored.version != record.version:
        raise StaleVersion(stored.version)
    return stored


@transaction.atomic
def save(record: R) -> R:
    """`record.version` is the version that the change was made to."""
    existing = not record._state.adding
    if existing:
        lock(record)
    record.full_clean()
    record.version += existing
    try:
        record.save()
    except IntegrityError as error:
        raise Conflict(_("Someone saved a conflicting record at the same moment. Try again.")) from error
    return record


@transaction.atomic
def delete(record: Record) -> None:
    try:
        lock(record).delete()
    except ProtectedError as error:
        raise Conflict(_("Other records refer to this one, so it cannot be deleted.")) from error
