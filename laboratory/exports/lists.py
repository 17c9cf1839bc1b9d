"""This module turns the table of a list page, with all its rows, into a sheet for export."""

from datetime import date, datetime
from decimal import Decimal
from html import unescape
from typing import Any

import django_tables2 as tables
from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from laboratory.exports.content import Block, Sheet, Value
from laboratory.tabular import Figure, entered


def sheet_of_list(title: StrOrPromise, table: tables.Table) -> Sheet:
    columns = [each for each in table.columns if not each.column.exclude_from_export]
    rows = [[_value(_content(row, column)) for column in columns] for row in table.rows]
    return Sheet(title, [Block(rows, [[column.header for column in columns]])])


def _content(row: Any, column: Any) -> Any:
    if hasattr(row.table, f"value_{column.name}"):
        return row.get_cell_value(column.name)
    if isinstance(column.column, tables.DateColumn | tables.DateTimeColumn | tables.BooleanColumn):
        return tables.A(column.accessor).resolve(row.record, quiet=True)
    content = row.get_cell_value(column.name)
    is_html = content and isinstance(column.column, tables.TemplateColumn)
    return unescape(content).strip() if is_html else content


def _value(content: Any) -> Value:
    if isinstance(content, bool):
        return _("Yes") if content else _("No")
    if isinstance(content, int | float | Decimal):
        return entered(float(content))
    if isinstance(content, datetime):
        return timezone.localdate(content)
    return content if content is None or isinstance(content, date | Figure) else str(content)
