"""English messages that keep their template and values, so that a caller can translate them."""

from collections.abc import Callable, Mapping
from typing import Literal

from typing_extensions import TypedDict

from forcemath.rounding import plain

Value = str | int | float | list[float]
Severity = Literal["note", "warning", "departure"]


class Message(str):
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
    return {
        "code": code,
        "severity": severity,
        "field": field,
        "message": str(message),
        "template": message.template,
        "values": message.values,
    }
