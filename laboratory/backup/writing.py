"""This module writes a backup while the laboratory goes on working."""

import json
import os
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection, models
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from forcemath import __version__
from laboratory.backup.archive import FORMAT, MANIFEST, BackupError, member, models_after, to_json
from laboratory.snapshot import snapshot


def back_up(path: Path) -> int:
    """Write a backup and return its row count. The file appears only when whole, for its owner alone."""
    if not MigrationRecorder(connection).applied_migrations():
        raise BackupError("This database holds no laboratory.")
    with NamedTemporaryFile(dir=path.parent, prefix=".forcelab-", delete=False) as partial:
        try:
            with ZipFile(partial, "w", ZIP_DEFLATED) as archive, snapshot():
                migrations = sorted(MigrationRecorder(connection).applied_migrations())
                tables = {name: _write(archive, model) for name, model in models_after(migrations).items()}
                manifest = {"format": FORMAT, "version": __version__, "made_at": timezone.now().isoformat()}
                contents = {"migrations": migrations, "tables": tables}
                archive.writestr(MANIFEST, json.dumps(manifest | contents))
            partial.flush()
            os.fsync(partial.fileno())
            Path(partial.name).replace(path)
        finally:
            Path(partial.name).unlink(missing_ok=True)
    return sum(table["rows"] for table in tables.values())


def _write(archive: ZipFile, model: Any) -> dict[str, Any]:
    fields, count = model._meta.concrete_fields, 0
    holds_files = any(isinstance(field, models.BinaryField) for field in fields)
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields))
    with archive.open(member(model._meta.db_table), "w", force_zip64=True) as lines:
        for row in rows.iterator(chunk_size=4 if holds_files else 500):
            lines.write(json.dumps(row, default=to_json).encode() + b"\n")
            count += 1
    return {"columns": [field.column for field in fields], "rows": count, "last_key": _last_key(model)}


def _last_key(model: Any) -> int | None:
    """Return the last key given out. The audit trail names deleted records by key, so none is reused."""
    if not isinstance(model._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [model._meta.db_table, model._meta.pk.column])
        else:
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return (cursor.fetchone() or [None])[0]
