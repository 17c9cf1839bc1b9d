"""These classes filter and search the API's lists."""

from datetime import UTC, datetime, timedelta
from typing import Any

from django import forms
from django.db import models
from django.utils.dateparse import parse_date
from django_filters import rest_framework as filters
from rest_framework.filters import SearchFilter

from laboratory.search import searched

# Well inside what every time zone can express. Clients send year 1 for "since the beginning".
EARLIEST, LATEST = datetime(2, 1, 1, tzinfo=UTC), datetime(9998, 1, 1, tzinfo=UTC)


class MomentField(forms.DateTimeField):
    def __init__(self, *, day_end: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.day_end = day_end

    def to_python(self, value: Any) -> datetime | None:
        if (moment := super().to_python(value)) is None:
            return None
        moment = min(max(moment, EARLIEST), LATEST)
        whole_day = self.day_end and parse_date(value.strip())
        return moment + timedelta(days=1, microseconds=-1) if whole_day else moment


class MomentFilter(filters.DateTimeFilter):
    """Filters by a time or a date. As an upper bound, a date includes the whole of that day."""

    field_class = MomentField

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(day_end=kwargs["lookup_expr"] == "lte", **kwargs)


class Query(filters.FilterSet):
    FILTER_DEFAULTS = filters.FilterSet.FILTER_DEFAULTS | {
        models.DateTimeField: {"filter_class": MomentFilter}
    }


class Backend(filters.DjangoFilterBackend):
    filterset_base = Query


class Search(SearchFilter):
    def filter_queryset(self, request: Any, queryset: Any, view: Any) -> Any:
        fields = self.get_search_fields(view, request)
        return searched(queryset, fields, self.get_search_terms(request)) if fields else queryset
