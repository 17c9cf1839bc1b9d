"""This module defines how the reasons for refusing a document are reported."""

from collections.abc import Iterable
from dataclasses import dataclass

from forcemath.messages import Message, say


@dataclass(frozen=True)
class Problem:
    """`field` is dotted and zero-based, such as `cycles.1.up.4`."""

    field: str
    message: Message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else str(self.message)


class InvalidDocument(ValueError):
    """This error refuses a document, and lists all that is wrong with it in `problems`."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def missing(field: str) -> Problem:
    """Return the problem that a field has no value."""
    return Problem(field, say("This value is missing."))


def refusal(field: str, message: Message) -> InvalidDocument:
    """Return the error that refuses a document for one reason, for the caller to raise."""
    return InvalidDocument([Problem(field, message)])


def refuse_any(problems: Iterable[Problem]) -> None:
    """Raise `InvalidDocument` if there is any problem."""
    if found := list(problems):
        raise InvalidDocument(found)
