"""Figures and the engine's messages, in the reader's language and decimal sign."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal

from django.utils.formats import get_format
from django.utils.translation import gettext

from forcemath.messages import Message, Value
from forcemath.rounding import plain

_decimal_sign: ContextVar[str | None] = ContextVar("decimal_sign", default=None)


def decimal_sign() -> str:
    return _decimal_sign.get() or str(get_format("DECIMAL_SEPARATOR"))


@contextmanager
def using_decimal_sign(sign: str) -> Iterator[None]:
    """A certificate in two languages still has one decimal sign."""
    token = _decimal_sign.set(sign)
    try:
        yield
    finally:
        _decimal_sign.reset(token)


def typed(value: float | Decimal | str) -> str:
    """A number for an input field. A `str` is a stored reading, whose trailing zeros stay."""
    text = value if isinstance(value, str) else f"{value:f}" if isinstance(value, Decimal) else plain(value)
    return text.replace(".", decimal_sign())


def shown(value: float | Decimal | str) -> str:
    return typed(value).replace("-", "−")


def translate(template: str, values: Mapping[str, Value]) -> str:
    figures = {name: value if isinstance(value, str) else shown(value) for name, value in values.items()}
    return gettext(template).format(**figures)


def translated(message: Message) -> str:
    return translate(message.template, message.values)
