"""All records share these views, which show, edit and delete one record."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import is_valid_path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.generic import DetailView, FormView, View
from django_stubs_ext import StrOrPromise

from laboratory.errors import require
from laboratory.models import Record, User
from laboratory.views.service_calls import (
    actor,
    record_as_seen,
    refusals_as_messages,
    submit_form,
)

DeleteService = Callable[[User, Any], None]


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
    # Deleting the record deletes others with it.
    has_parts = False
    # The form is one step of a longer task, so the next page shows no "Saved" message.
    leads_on = False

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require(getattr(request.user, self.right))
        self.actor = actor(request)
        self.record = self.get_record()
        # Taken now, because a refused form leaves the record half changed.
        self.name = str(self.record) if self.record.pk else ""
        self.heading = _("Edit: %(record)s") % {"record": self.name} if self.record.pk else self.title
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
        if not submit_form(self.request, form, lambda: self.save(form)):
            return self.form_invalid(form)
        if not self.leads_on:
            messages.success(self.request, _("Saved: %(record)s") % {"record": self.record})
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
        record: Any = record_as_seen(request, self.model, pk)
        with refusals_as_messages(request):
            self.service(actor(request), record)
            messages.success(request, _("Deleted: %(record)s") % {"record": record})
            return redirect(self.then(record) if callable(self.then) else self.then)
        return redirect(record)
