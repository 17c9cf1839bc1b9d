"""Calling a service from a page, and showing what it refuses."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.http import HttpRequest
from django.utils.translation import gettext as _

from laboratory.errors import Conflict, StaleVersion
from laboratory.models import User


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
            except StaleVersion as stale:
                if "seen_version" not in form.fields:
                    raise
                _offer_to_overwrite(form, stale)
    return False


def decided(request: HttpRequest, form: Any, service: Callable[..., Any], subject: Model) -> Any:
    """The same for a decision about a record, whose service takes the form's fields by name."""
    return submitted(request, form, lambda: service(actor(request), subject, **form.cleaned_data))


def _offer_to_overwrite(form: Any, stale: StaleVersion) -> None:
    form.add_error(None, str(stale))
    form.add_error(None, _("Check it in another tab. Saving again replaces it with what is shown here."))
    form.data = form.data.copy()
    form.data["seen_version"] = stale.current


def seen_version(request: HttpRequest) -> int:
    text = request.POST.get("seen_version", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0
