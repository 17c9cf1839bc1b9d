"""The list page and the form page that all records share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import is_valid_path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.generic import DetailView, FormView, View
from django_filters import FilterSet
from django_stubs_ext import StrOrPromise
from django_tables2 import LazyPaginator, SingleTableView, Table

from laboratory.errors import Conflict, StaleVersion, require
from laboratory.exports import Sheet, download
from laboratory.exports.lists import sheet_of_list
from laboratory.models import Record, User
from laboratory.search import searched

DeleteService = Callable[[User, Any], None]


def actor(request: HttpRequest) -> User:
    """The middleware lets nobody in without a login."""
    return cast(User, request.user)


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button with no fields of its own: what the service refuses shows on the next page."""
    try:
        yield
    except Conflict as conflict:
        messages.error(request, str(conflict))
    except ValidationError as error:
        for message in error.messages:
            messages.error(request, message)


def submitted(request: HttpRequest, form: Any, service: Callable[[], Any]) -> Any:
    """Calls the service if the form is valid. False if the form or a message says what was refused."""
    if form.is_valid():
        with refusals_as_messages(request):
            try:
                return service() or True
            except ValidationError as error:
                form.refuse(error)
    return False


def stored(form: Any, service: Callable[[], object]) -> bool:
    """Calls the service for a valid form of a record. False if the form says what was refused."""
    try:
        service()
    except ValidationError as error:
        form.refuse(error)
    except StaleVersion as stale:
        form.add_error(None, str(stale))
        form.add_error(None, _("Check it in another tab. Saving again replaces it with what is shown here."))
        form.data = form.data.copy()
        form.data["seen_version"] = stale.current
    except Conflict as conflict:
        form.add_error(None, str(conflict))
    else:
        return True
    return False


def seen_version(request: HttpRequest) -> int:
    text = request.POST.get("seen_version", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


class Uncounted(LazyPaginator):
    """Counting the rows would take longer every year."""

    def validate_number(self, number: Any) -> int:
        # Beyond this, the offset would overflow in the database.
        return min(int(super().validate_number(number)), 10**9)


class ListPage(SingleTableView):
    template_name = "list.html"
    paginate_by = 50
    paginator_class = Uncounted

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
        return download([self.export_sheet()], f"{self.title} {timezone.localdate()}", request.GET["export"])

    def export_sheet(self) -> Sheet:
        table = self.get_table()
        if self.export_table_class:
            table = self.export_table_class(table.data.data)
        return sheet_of_list(self.title, table)

    def exporting(self) -> bool:
        """With a filter that cannot be read, the page says so; an export would silently hold too much."""
        if "export" not in self.request.GET:
            return False
        return not self.filterset_class or bool(
            self.filterset_class(self.request.GET, super().get_queryset()).is_valid()
        )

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


class RecordPage(DetailView):
    context_object_name = "record"


class FormPage(FormView):
    """Creates a record, or edits the one named by `pk`. `save` hands the form's record to a service."""

    template_name = "form.html"

    model: type[Model]
    right = "may_calibrate"
    title: StrOrPromise
    submit_label: StrOrPromise = gettext_lazy("Save")
    delete_url = ""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require(getattr(request.user, self.right))
        self.actor = actor(request)
        self.record = self.get_record()
        # Taken now, because a refused form leaves the record half changed.
        self.heading = str(self.record) if self.record.pk else self.title
        return super().dispatch(request, *args, **kwargs)

    def get_record(self) -> Any:
        return get_object_or_404(self.model, pk=self.kwargs["pk"]) if "pk" in self.kwargs else self.model()

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.record}

    def save(self, form: Any) -> None:
        raise NotImplementedError

    def get_success_url(self) -> str:
        return str(self.record.get_absolute_url())

    def form_valid(self, form: Any) -> HttpResponse:
        if not stored(form, lambda: self.save(form)):
            return self.form_invalid(form)
        then = self.request.GET.get("then", "")
        return redirect(then) if then.startswith("/") and is_valid_path(then) else super().form_valid(form)


class DeleteButton(View):
    """Deletes the record named by `pk` through `service`, then shows the page named `then`."""

    model: type[Record] | None = None
    service: DeleteService | None = None
    then: str | Callable[[Any], Any] = ""

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        assert self.model is not None
        assert self.service is not None
        record: Any = get_object_or_404(self.model, pk=pk)
        record.version = seen_version(request)
        with refusals_as_messages(request):
            self.service(actor(request), record)
            messages.success(request, _("Deleted: %(record)s") % {"record": record})
            return redirect(self.then(record) if callable(self.then) else self.then)
        return redirect(record)
