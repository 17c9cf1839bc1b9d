"""Services refuse a request with these exceptions, which pages and the API turn into their own answers.

Bad input is Django's `ValidationError`, keyed by dotted field; a missing right is `PermissionDenied`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from forcemath import InvalidDocument, Problem
from laboratory.wording import translated

MOST_NAMED = 3


class Conflict(Exception):
    """The record is not in a state that allows this."""


class StaleVersion(Conflict):
    def __init__(self, current: int) -> None:
        super().__init__(_("This record has changed since you opened it. Nothing was overwritten."))
        self.current = current


class InUse(Conflict):
    def __init__(self, users: Iterable[object]) -> None:
        names = sorted({str(each) for each in islice(users, MOST_NAMED + 1)})
        listed = "; ".join(names[:MOST_NAMED] + ["…"] * (len(names) > MOST_NAMED))
        message = _("It cannot be deleted, because these refer to it: %(records)s.")
        super().__init__(message % {"records": listed})


def require(right: bool) -> None:
    if not right:
        raise PermissionDenied(_("Your role does not allow this."))


def invalid(problems: Iterable[tuple[str, str]]) -> ValidationError:
    """Return a `ValidationError` made from pairs of dotted field and message."""
    by_field = defaultdict(list)
    for field, message in problems:
        by_field[field or NON_FIELD_ERRORS].append(ValidationError(message))
    return ValidationError(dict(by_field))


def problem_messages(problems: Iterable[Problem], prefix: str = "") -> list[tuple[str, str]]:
    """Return the engine's problems as pairs of field and message, in the reader's language."""
    return [(f"{prefix}.{each.field}".strip("."), translated(each.message)) for each in problems]


@contextmanager
def refused_under(prefix: str = "") -> Iterator[None]:
    """Turn the engine's `InvalidDocument` into a `ValidationError` whose fields begin with `prefix`."""
    try:
        yield
    except InvalidDocument as error:
        raise invalid(problem_messages(error.problems, prefix)) from None


def problems_of(error: ValidationError) -> list[tuple[str, str]]:
    """Return an error's pairs of field and message. The field is "" where no one field is at fault."""
    by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
    return [
        ("" if field == NON_FIELD_ERRORS else field, message)
        for field, messages in by_field.items()
        for message in messages
    ]
