"""A backup is restored by building and filling the tables of its own release, and then migrating them."""

import json
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from laboratory import triggers
from laboratory.backup.archive import (
    FORMAT,
    MANIFEST,
    BackupError,
    Migration,
    from_json,
    member,
    models_after,
)
from laboratory.models import AuditEntry, User

BATCH_BYTES = 4_000_000


def holds_records() -> bool:
    tables = {AuditEntry._meta.db_table, User._meta.db_table} & set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        return any(cursor.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone() for table in tables)


def restore(path: Path, before_dropping: Callable[[], None]) -> int:
    """Check the whole backup, then replace every table with its content. Return the number of rows."""
    try:
        with ZipFile(path) as archive:
            manifest = _manifest(archive)
            migrations = [(app, name) for app, name in manifest["migrations"]]
            tables = models_after(migrations)
            _check(archive, manifest, tables)
            before_dropping()
            _drop_tables()
            _build(migrations)
            with transaction.atomic():
                for name, table_info in manifest["tables"].items():
                    _fill(archive, tables[name], table_info)
    except (BadZipFile, zlib.error, EOFError) as error:
        raise BackupError(f"{path} is damaged, or no backup: {error}. Nothing was changed.") from None
    call_command("migrate", verbosity=0)
    return sum(table["rows"] for table in manifest["tables"].values())


def _manifest(archive: ZipFile) -> dict[str, Any]:
    if MANIFEST not in archive.namelist():
        raise BadZipFile("it has no manifest")
    try:
        manifest = dict(json.loads(archive.read(MANIFEST)))
    except (ValueError, TypeError):
        raise BadZipFile("its manifest cannot be read") from None
    if manifest.get("format") != FORMAT:
        raise BackupError("This backup has a format that this release does not know.")
    return manifest


def _check(archive: ZipFile, manifest: dict[str, Any], tables: dict[str, Any]) -> None:
    """Refuse a backup with a missing or unreadable row. Reading to the end also tests the checksums."""
    if manifest["tables"].keys() != tables.keys() or not {*map(member, tables)} <= {*archive.namelist()}:
        raise BadZipFile("its tables are not those of its release")
    for name, table_info in manifest["tables"].items():
        with archive.open(member(name)) as lines:
            try:
                fields = _fields(tables[name], table_info)
                count = sum(1 for line in lines if _row(fields, line))
            except (ValueError, TypeError, KeyError):
                raise BadZipFile(f"a row of {name} cannot be read") from None
        if count != table_info["rows"]:
            raise BadZipFile(f"rows of {name} are missing")


def _fields(model: Any, table_info: dict[str, Any]) -> list[Any]:
    by_column = {field.column: field for field in model._meta.concrete_fields}
    return [by_column[column] for column in table_info["columns"]]


def _row(fields: list[Any], line: bytes) -> list[Any]:
    pairs = zip(fields, json.loads(line), strict=True)
    return [field.get_db_prep_save(from_json(field, value), connection) for field, value in pairs]


def _drop_tables() -> None:
    """Drop Forcelab's tables and no others, since the database may be shared."""
    triggers.drop()
    own = {*connection.introspection.django_table_names(only_existing=True), "django_migrations"}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.constraint_checks_disabled(), transaction.atomic(), connection.cursor() as cursor:
        for table in own:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _build(migrations: list[Migration]) -> None:
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [(each, back) for each, back in everything if (each.app_label, each.name) in migrations]
    executor.migrate(migrations, plan)


def _fill(archive: ZipFile, model: Any, table_info: dict[str, Any]) -> None:
    """Insert a table's rows by SQL, because saving a model would stamp it with today's date."""
    table, quoted, fields = model._meta.db_table, connection.ops.quote_name, _fields(model, table_info)
    insert = (
        f"INSERT INTO {quoted(table)} ({', '.join(map(quoted, table_info['columns']))}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    with archive.open(member(table)) as lines, connection.cursor() as cursor:
        while batch := lines.readlines(BATCH_BYTES):
            cursor.executemany(insert, [_row(fields, line) for line in batch])
        if not (last := table_info["last_key"]):
            return
        if connection.vendor == "postgresql":
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [table, model._meta.pk.column, last])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
