"""This module words a saved mapping's columns for people who do not read JSON."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from calibrations.models import SavedMapping
from calibrations.setup import SETUPS
from worksheets.mapping import IGNORED, Column, Mapping


class WordedColumn(NamedTuple):
    column: Column
    role: str
    direction: str


def worded_columns(saved: SavedMapping) -> Iterator[WordedColumn]:
    """Yield each column with its role and direction in words. A role without a name shows its key."""
    roles = {IGNORED: _("Ignored"), **SETUPS[saved.procedure].file_roles}
    directions = {"": "", "up": _("increasing"), "down": _("decreasing")}
    for column in Mapping.model_validate(saved.mapping).columns:
        yield WordedColumn(column, str(roles.get(column.role, column.role)), directions[column.direction])
