"""These functions receive uploaded files for the API."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import APIException
from rest_framework.request import Request

from forcemath.units import MASS_AS_FORCE
from laboratory.api.errors import RefusedWithProposal
from laboratory.api.serializers import Strict, validated
from laboratory.errors import invalid
from worksheets import MAX_BYTES, FileError, Options
from worksheets.limits import MEGABYTE


def mass_as_force_field() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.ChoiceField(list(MASS_AS_FORCE)),
        default=list,
        help_text="Confirms that the file means kgf by kg, tf by t, or lbf by lb. Repeat it for each.",
    )


def options_of(given: dict[str, Any]) -> Options:
    return Options(given["decimal_sign"], given["sheet"], tuple(given["mass_as_force"]))


class TooLarge(APIException):
    status_code, default_code = 413, "too_large"


def sent_form(
    serializer_class: type[Strict], request: Request, most_bytes: int, refusal: str
) -> dict[str, Any]:
    """Validate a multipart form and return its values. One far too large is refused before it is parsed."""
    with suppress(ValueError):
        if int(request.headers.get("Content-Length", "")) > most_bytes + MEGABYTE:
            raise TooLarge(refusal)
    # Ignoring ?dry_run=true would store what was only to be tried.
    if request.query_params:
        raise invalid((name, _("Send this as a field of the form.")) for name in request.query_params)
    return validated(serializer_class, request)


def uploaded(serializer_class: type[Strict], request: Request) -> dict[str, Any]:
    """Validate a form with one `file` and return its values. Refuse a file that is too large."""
    refusal = _("A file can have at most %(limit)s MB.") % {"limit": MAX_BYTES // MEGABYTE}
    given = sent_form(serializer_class, request, MAX_BYTES, refusal)
    if given["file"].size > MAX_BYTES:
        raise TooLarge(refusal)
    return given


@contextmanager
def file_refused() -> Iterator[None]:
    """Turn a `FileError` into bad input, under the option that would settle it or else under `file`.

    The refusal of an unclear layout brings the proposed mapping with it.
    """
    try:
        yield
    except FileError as error:
        problems = [(error.option or "file", message) for message in error.messages]
        if error.option != "mapping" or error.mapping is None:
            raise invalid(problems) from None
        advice = _(
            "Check the proposed mapping in this answer, and send it as JSON text in the field mapping."
        )
        raise RefusedWithProposal([*problems, ("mapping", advice)], mapping=error.mapping.as_data()) from None
