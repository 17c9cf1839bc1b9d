"""This module defines the format of a backup. Existing backups depend on it, so it never changes.

A ZIP file holds `manifest.json`, and for each table one JSON array per row. The manifest names the
migrations that the tables were in, each table's columns and rows, and the last key that it gave out.
"""

from base64 import b64decode, b64encode
from datetime import date, datetime
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

FORMAT = 1
MANIFEST = "manifest.json"

Migration = tuple[str, str]


class BackupError(Exception):
    """A backup cannot be made or restored. The text is a message for the administrator."""


def member(table: str) -> str:
    return f"tables/{table}.jsonl"


def models_after(migrations: list[Migration]) -> dict[str, Any]:
    """Return the models by table name as these migrations left them, without what was added since."""
    loader = MigrationLoader(connection)
    if unknown := [name for name in migrations if name not in loader.graph.nodes]:
        migration = ".".join(unknown[0])
        raise BackupError(f"These records are from a later release, with {migration}. Upgrade first.")
    every = loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in every if model._meta.managed and not model._meta.proxy}


def to_json(value: Any) -> str:
    """Return a date, a time or bytes as text, since JSON has no type for them."""
    return value.isoformat() if isinstance(value, date) else b64encode(value).decode()


def from_json(field: Any, value: Any) -> Any:
    if value is None:
        return None
    if isinstance(field, models.BinaryField):
        return b64decode(value)
    if isinstance(field, models.DateField):
        return (datetime if isinstance(field, models.DateTimeField) else date).fromisoformat(value)
    return value
