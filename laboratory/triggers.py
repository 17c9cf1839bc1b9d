"""These database triggers refuse any change to a frozen row, on PostgreSQL and on SQLite.

A model names its rows in SQL, with `{row}` for the row: `frozen_when` for those that cannot be updated or
deleted, `closed_when` for those that cannot be added. Triggers stand outside the migrations, because SQLite
alters a table by rebuilding it, which drops its own triggers and trips over those of others.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import UniqueConstraint

from laboratory import search

ALWAYS, NEVER = "1 = 1", "1 = 0"
PREFIX = "frozen_"
REFUSAL = "This record is frozen."


def before_migrate(plan: list[Any], **_signal: Any) -> None:
    if plan:
        drop()


def after_migrate(**_signal: Any) -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        install()
        search.install_indexes()


@transaction.atomic
def install() -> None:
    """Drop all triggers and create them again, since a newer release may have other conditions."""
    drop()
    with connection.cursor() as cursor:
        for statement in chain.from_iterable(_wanted_triggers().values()):
            cursor.execute(statement)


def drop() -> None:
    with connection.cursor() as cursor:
        for name, table in _installed_triggers(enabled_only=False):
            on_table = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER {name}{on_table}")


def missing() -> list[str]:
    installed = {name for name, _table in _installed_triggers(enabled_only=True)}
    return sorted(_wanted_triggers().keys() - installed)


def _installed_triggers(enabled_only: bool) -> list[tuple[str, str]]:
    if connection.vendor == "postgresql":
        query = "SELECT tgname, tgrelid::regclass::text FROM pg_trigger WHERE pg_table_is_visible(tgrelid)"
        query += " AND tgenabled IN ('O', 'A')" if enabled_only else ""
    else:
        query = "SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'"
    with connection.cursor() as cursor:
        cursor.execute(query)
        return [(name, table) for name, table in cursor.fetchall() if name.startswith(PREFIX)]


def _wanted_triggers() -> dict[str, list[str]]:
    dialect = _postgresql if connection.vendor == "postgresql" else _sqlite
    models = (model for model in apps.get_models() if hasattr(model, "frozen_when"))
    return dict(trigger for model in models for trigger in dialect(model))


def _conditions(model: Any) -> dict[str, str]:
    frozen = model.frozen_when.format(row="OLD")
    closed = getattr(model, "closed_when", NEVER).format(row="NEW")
    return {"INSERT": closed, "UPDATE": f"({frozen}) OR ({closed})", "DELETE": frozen}


def _postgresql(model: Any) -> Iterator[tuple[str, list[str]]]:
    table = model._meta.db_table
    any_frozen = f"EXISTS (SELECT 1 FROM {table} AS held WHERE {model.frozen_when.format(row='held')})"
    for event, condition in (_conditions(model) | {"TRUNCATE": any_frozen}).items():
        name = f"{PREFIX}{table}_{event.lower()}"
        returned = {"DELETE": "OLD", "TRUNCATE": "NULL"}.get(event, "NEW")
        function = (
            f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            f"IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END IF; "
            f"RETURN {returned}; END $$"
        )
        each = "STATEMENT" if event == "TRUNCATE" else "ROW"
        trigger = f"CREATE TRIGGER {name} BEFORE {event} ON {table} FOR EACH {each} EXECUTE FUNCTION {name}()"
        yield name, [function, trigger]


def _sqlite(model: Any) -> Iterator[tuple[str, list[str]]]:
    table = model._meta.db_table
    # OR REPLACE deletes the row in its way without firing that row's trigger.
    same_key = " OR ".join(
        "(" + " AND ".join(f"held.{column} = NEW.{column}" for column in key) + ")" for key in _keys(model)
    )
    frozen = model.frozen_when.format(row="held")
    displaces = f"EXISTS (SELECT 1 FROM {table} AS held WHERE ({same_key}) AND ({frozen}))"
    for event, condition in _conditions(model).items():
        name = f"{PREFIX}{table}_{event.lower()}"
        when = condition if event == "DELETE" else f"({condition}) OR {displaces}"
        refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        yield name, [f"CREATE TRIGGER {name} BEFORE {event} ON {table} WHEN {when} {refuse}"]


def _keys(model: Any) -> list[list[str]]:
    meta = model._meta
    keys = [each.fields for each in meta.constraints if isinstance(each, UniqueConstraint)]
    single = [[field.column] for field in meta.concrete_fields if field.unique]
    return single + [[meta.get_field(name).column for name in key] for key in keys]
