"""This module searches lists for words, using indexes so that it stays fast as the records grow."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.db.models import Model, Q, QuerySet

logger = logging.getLogger(__name__)

MAX_WORDS = 10
FEW = 300
# The searched columns of the tables that grow.
INDEXED = {
    "calibrations_calibration": ("order_number",),
    "calibrations_instrument": ("serial", "asset_number"),
    "calibrations_customer": ("name", "number", "address", "contact"),
    "certificates_certificate": ("number",),
    "laboratory_auditentry": ("label",),
}


def searched(records: QuerySet[Any], fields: Sequence[str], words: Iterable[str]) -> QuerySet[Any]:
    """Return the records that contain each of the words in at least one of the fields."""
    for word in list(words)[:MAX_WORDS]:
        records = records.filter(_word_filter(records.model, fields, word))
    return records


def _word_filter(model: type[Model], fields: Sequence[str], word: str) -> Q:
    """Return the filter for one word. It looks up related rows first: no index serves an OR over a join."""
    related, found = defaultdict(list), Q()
    for field in fields:
        name, _link, inner = field.partition("__")
        if inner:
            related[name].append(inner)
        else:
            found |= Q(**{f"{name}__icontains": word})
    for name, inner_fields in related.items():
        other: Any = model._meta.get_field(name).related_model
        matching = other._default_manager.filter(_word_filter(other, inner_fields, word))
        keys = matching.order_by().values_list("pk")
        if len(few := [key for (key,) in keys[: FEW + 1]]) <= FEW:
            found |= Q(**{f"{name}__in": few})
        else:
            # Where many match, a walk from the newest row soon fills the page.
            for inner in inner_fields:
                found |= Q(**{f"{name}__{inner}__icontains": word})
    return found


def install_indexes() -> None:
    """Create PostgreSQL's trigram indexes, which only speed up searches. SQLite has none to migrate."""
    if connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            for table, columns in INDEXED.items():
                for column in columns:
                    cursor.execute(
                        f"CREATE INDEX IF NOT EXISTS words_{table}_{column} ON {table} "
                        f"USING gin (UPPER({column}::text) gin_trgm_ops)"
                    )
    except DatabaseError as error:
        logger.warning("Searches have no index, because pg_trgm could not be used: %s", error)
