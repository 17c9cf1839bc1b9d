"""These models hold the audit trail, and define what a record reports to it."""

import json
from collections.abc import Iterator
from datetime import date
from hashlib import sha256
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.triggers import ALWAYS

BOOKKEEPING = ("id", "version", "created_at", "updated_at")


def flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield the values of nested dictionaries under dotted names, so that a change can name just one."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from flattened(f"{name}.{key}", inner)
    else:
        yield name, value


class Audited(models.Model):
    unaudited: ClassVar[tuple[str, ...]] = ()
    # Fields too large for the trail, which keeps their hash.
    digested: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    @property
    def named_as(self) -> object:
        """Return the record to name in a message: this one, or its parent if that is easier to find."""
        return self

    def audited_calibration(self) -> int | None:
        """Return the key of the calibration whose audit trail includes this record, if any."""
        return None

    def audited_values(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for field in self._meta.concrete_fields:
            if field.name in (*BOOKKEEPING, *self.unaudited):
                continue
            value = getattr(self, field.attname)
            if field.name in self.digested:
                content = json.dumps(value, sort_keys=True).encode() if isinstance(value, dict) else value
                value = f"SHA-256 {sha256(content).hexdigest()}" if content else None
            values.update(flattened(field.name, value.isoformat() if isinstance(value, date) else value))
        return values


class AuditEntry(models.Model):
    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")

    class Channel(models.TextChoices):
        PAGE = "page", _("Page")
        API = "api", "API"
        IMPORT = "import", _("File import")
        TASK = "task", _("Background job")
        COMMAND = "command", _("Command line")

    frozen_when = ALWAYS

    at = models.DateTimeField(_("time"), default=timezone.now, db_index=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, verbose_name=_("user"))
    channel = models.CharField(_("through"), max_length=10, choices=Channel)
    action = models.CharField(_("action"), max_length=10, choices=Action)
    # Plain numbers, because an entry outlives its record.
    kind = models.CharField(_("record"), max_length=30)
    record_id = models.BigIntegerField()
    calibration = models.BigIntegerField(_("calibration"), null=True, db_index=True)
    label = models.TextField()
    changes = models.JSONField(_("changes"))

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "record_id"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id} {self.action}"
