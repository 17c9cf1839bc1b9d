"""English messages that keep their template and values, so that a caller can translate them."""

from typing import Literal

from typing_extensions import TypedDict

from forcemath.rounding import plain

Value = str | int | float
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
    shown = {name: value if isinstance(value, str) else plain(value) for name, value in values.items()}
    message = Message(template.format(**shown))
    message.template, message.values = template, values
    return message


def finding(code: str, severity: Severity, field: str, message: Message) -> Finding:
    return {
        "code": code,
        "severity": severity,
        "field": field,
        "message": str(message),
        "template": message.template,
        "values": message.values,
    }
