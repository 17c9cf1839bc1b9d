"""Figures and the engine's messages, in the reader's language and decimal sign."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import get_language, gettext, override
from django_stubs_ext import StrOrPromise

from forcemath.messages import Message, Value
from forcemath.rounding import plain

_languages: ContextVar[tuple[str, ...]] = ContextVar("languages", default=())


@contextmanager
def written_in(*languages: str) -> Iterator[None]:
    """For a certificate. In two languages it still has one decimal sign: that of the first."""
    token = _languages.set(languages)
    try:
        with override(languages[0]):
            yield
    finally:
        _languages.reset(token)


def decimal_sign() -> str:
    return str(get_format("DECIMAL_SEPARATOR", next(iter(_languages.get()), None)))


def languages() -> tuple[str, ...]:
    return _languages.get() or (get_language(),)


def versions(text: StrOrPromise) -> list[str]:
    """A lazy text in each language being written, without repeats."""
    texts = []
    for language in languages():
        with override(language):
            texts.append(str(text))
    return list(dict.fromkeys(texts))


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


def finding_text(finding: Mapping[str, Any]) -> str:
    return translate(finding["template"], finding["values"])
