"""All records share this list page, with its search, filters, sorting and export."""

from collections.abc import Sequence
from typing import Any, ClassVar, cast

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import FilterSet
from django_stubs_ext import StrOrPromise
from django_tables2 import LazyPaginator, SingleTableView, Table

from laboratory.exports import Sheet, download
from laboratory.exports.lists import sheet_of_list
from laboratory.search import searched

# An export is built in memory, and XlsxWriter would silently drop what passes Excel's last row.
MOST_EXPORTED = 200_000
# For a column's `attrs`.
NUMBER = {"th": {"class": "number"}, "td": {"class": "number"}}
UNBROKEN = {"td": {"class": "whole-words"}}


class UncountedPaginator(LazyPaginator):
    """Pages through a list without counting its rows, which would take longer every year."""

    def validate_number(self, number: Any) -> int:
        # Beyond this, the offset would overflow in the database.
        return min(int(super().validate_number(number)), 10**9)


class ListPage(SingleTableView):
    template_name = "list.html"
    paginate_by = 50
    paginator_class = UncountedPaginator

    title: StrOrPromise
    empty: StrOrPromise
    search_fields: ClassVar[list[str]]
    filterset_class: ClassVar[type[FilterSet] | None] = None
    add_url: str = ""
    add_label: StrOrPromise = ""
    add_right = "may_calibrate"
    import_url: str = ""
    # Further pages to offer, as URL name and label.
    links: Sequence[tuple[str, StrOrPromise]] = ()
    # For an export with other columns than the page has room for.
    export_table_class: ClassVar[type[Table] | None] = None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.exporting():
            return cast(HttpResponse, super().get(request, *args, **kwargs))
        self.object_list = self.get_queryset()
        if (sheet := self.export_sheet()) is None:
            message = _("An export holds at most %(count)s rows. Narrow the list, and export it in parts.")
            messages.error(request, message % {"count": MOST_EXPORTED})
            query = request.GET.copy()
            del query["export"]
            return redirect(f"{request.path}?{query.urlencode()}")
        return download([sheet], f"{self.title} {timezone.localdate()}", request.GET["export"])

    def export_sheet(self) -> Sheet | None:
        """Return the filtered list as a sheet, or None if it has too many rows."""
        if self.object_list[MOST_EXPORTED:].exists():
            return None
        table = self.get_table()
        if self.export_table_class:
            table = self.export_table_class(table.data.data)
        return sheet_of_list(self.title, table)

    def exporting(self) -> bool:
        """Tell whether an export is asked for with valid filters. An invalid one would let too much in."""
        if "export" not in self.request.GET:
            return False
        filters = self.filterset_class
        return not filters or bool(filters(self.request.GET, super().get_queryset()).is_valid())

    def get_queryset(self) -> QuerySet[Any]:
        words = self.request.GET.get("q", "").replace("\0", "").split()
        records = searched(super().get_queryset(), self.search_fields, words)
        self.filters = self.filterset_class(self.request.GET, records) if self.filterset_class else None
        return cast(QuerySet[Any], self.filters.qs if self.filters else records)

    def get_paginate_by(self, table_data: Any) -> int | None:
        # The table pages itself; a second paginator in ListView would count the rows again.
        return None if isinstance(table_data, QuerySet) else self.paginate_by

    @property
    def may_add(self) -> bool:
        return bool(self.add_url and getattr(self.request.user, self.add_right))

    @property
    def may_import(self) -> bool:
        return bool(self.import_url) and self.may_add
