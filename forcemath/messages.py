"""This module builds English messages that keep their template and values, for translation."""

from collections.abc import Callable, Mapping
from typing import Literal

from typing_extensions import TypedDict

from forcemath.rounding import plain

Value = str | int | float | list[float]
Severity = Literal["note", "warning", "departure"]


class Message(str):
    """A message is an English text that remembers the template and the values it was made from."""

    template: str
    values: dict[str, Value]


class Finding(TypedDict):
    """Something doubtful but computable. A `departure` leaves what the guideline prescribes."""

    code: str
    severity: Severity
    field: str
    message: str
    template: str
    values: dict[str, Value]


def say(template: str, /, **values: Value) -> Message:
    """Make a translatable message by putting the values into the English template."""
    message = Message(filled(template, values, plain))
    message.template, message.values = template, values
    return message


def filled(template: str, values: Mapping[str, Value], write: Callable[[float], str]) -> str:
    """Put the values into a message's template, each number as `write` spells it."""

    def text(value: Value) -> str:
        if isinstance(value, list):
            return "; ".join(map(write, value))
        return value if isinstance(value, str) else write(value)

    return template.format(**{name: text(value) for name, value in values.items()})


def finding(code: str, severity: Severity, field: str, message: Message) -> Finding:
    """Make the entry for a result's `findings` that attaches a message to a field of the document."""
    return {
        "code": code,
        "severity": severity,
        "field": field,
        "message": str(message),
        "template": message.template,
        "values": message.values,
    }
