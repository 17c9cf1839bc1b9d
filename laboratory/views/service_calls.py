"""These functions call a service from a page, and show the user what it refuses."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from laboratory.errors import Conflict, StaleVersion
from laboratory.models import Record, User

R = TypeVar("R", bound=Record)


def actor(request: HttpRequest) -> User:
    """Return the logged-in user. The middleware lets nobody in without a login."""
    return cast(User, request.user)


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """Catch a service's refusal and show it as a message on the next page, for a button without fields."""
    try:
        yield
    except Conflict as conflict:
        messages.error(request, str(conflict))
    except ValidationError as error:
        for message in error.messages:
            messages.error(request, message)


def submit_form(request: HttpRequest, form: Any, service: Callable[[], Any]) -> Any:
    """Call the service if the form is valid. Return its result or True, or show why not and return False."""
    if form.is_valid():
        with refusals_as_messages(request):
            try:
                return service() or True
            except ValidationError as error:
                form.refuse(error)
            except StaleVersion as stale:
                if "seen_version" not in form.fields:
                    raise
                _offer_to_overwrite(form, stale)
    return False


def submit_decision(request: HttpRequest, form: Any, service: Callable[..., Any], subject: Model) -> Any:
    """Submit a decision's form: call the service with the user, the record and the form's fields by name."""
    return submit_form(request, form, lambda: service(actor(request), subject, **form.cleaned_data))


def _offer_to_overwrite(form: Any, stale: StaleVersion) -> None:
    form.add_error(None, str(stale))
    form.add_error(None, _("Check it in another tab. Saving again replaces it with what is shown here."))
    form.data = form.data.copy()
    form.data["seen_version"] = stale.current


def seen_version(request: HttpRequest) -> int:
    text = request.POST.get("seen_version", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


def record_as_seen(request: HttpRequest, among: type[R] | QuerySet[R], pk: int) -> R:
    """Return a record with the version that the user's page showed, so that a stale page is refused."""
    record = get_object_or_404(among, pk=pk)
    record.version = seen_version(request)
    return record
