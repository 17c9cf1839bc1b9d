"""Why a document is refused."""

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
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def missing(field: str) -> Problem:
    return Problem(field, say("This value is missing."))


def refusal(field: str, message: Message) -> InvalidDocument:
    return InvalidDocument([Problem(field, message)])


def refuse_any(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InvalidDocument(found)
