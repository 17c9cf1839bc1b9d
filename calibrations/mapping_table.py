"""This module words a saved mapping's columns for people who do not read JSON."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from calibrations.models import SavedMapping
from calibrations.setup import SETUPS
from worksheets.mapping import IGNORED, Column, Mapping
from worksheets.needs import step_roles


class WordedColumn(NamedTuple):
    column: Column
    role: str
    direction: str


def worded_columns(saved: SavedMapping) -> Iterator[WordedColumn]:
    """Yield each column with its role and direction in words. A role without a name shows its key."""
    of_steps = {role.key: role.label for role in step_roles("")}
    roles = {IGNORED: _("Ignored"), **of_steps, **SETUPS[saved.procedure].file_roles}
    directions = {"": "", "up": _("increasing"), "down": _("decreasing")}
    for column in Mapping.model_validate(saved.mapping).columns:
        yield WordedColumn(column, str(roles.get(column.role, column.role)), directions[column.direction])
