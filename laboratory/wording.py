"""This module writes figures and the engine's messages in the reader's language and decimal sign."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils.formats import get_format
from django.utils.text import format_lazy
from django.utils.translation import get_language, gettext, override
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from forcemath.messages import Message, Value, filled
from forcemath.rounding import plain

_languages: ContextVar[tuple[str, ...]] = ContextVar("languages", default=())


SEVERITIES = {"departure": _("Departure"), "warning": _("Warning"), "note": _("Note")}


@contextmanager
def written_in(*languages: str) -> Iterator[None]:
    """Write the block's texts in a certificate's languages. The first language sets the decimal sign."""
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
    """Return a lazy text in each language that is being written, without repeats."""
    return _in_each(text, languages())


def in_every_language(label: StrOrPromise) -> list[str]:
    """Return a label in each language of the site, so that an export in any of them can be read back."""
    return _in_each(label, [code for code, _name in settings.LANGUAGES])


def _in_each(text: StrOrPromise, codes: Sequence[str]) -> list[str]:
    texts = []
    for language in codes:
        with override(language):
            texts.append(str(text))
    return list(dict.fromkeys(texts))


def typed(value: float | Decimal | str) -> str:
    """Format a number for an input field. A `str` is a stored reading, whose trailing zeros stay."""
    text = value if isinstance(value, str) else f"{value:f}" if isinstance(value, Decimal) else plain(value)
    return text.replace(".", decimal_sign())


def shown(value: float | Decimal | str) -> str:
    """Format a number for display, with the reader's decimal sign and a real minus sign."""
    return typed(value).replace("-", "−")


def from_to(lowest: object, highest: object, unit: str = "") -> str:
    """Join two formatted figures into a range, or return only one if they read the same."""
    return " … ".join(dict.fromkeys(f"{each} {unit}".rstrip() for each in (lowest, highest)))


def span(given: float | Sequence[float], unit: str = "") -> str:
    """Return the range from the least to the greatest of these values, as they were entered."""
    values = given if isinstance(given, Sequence) else [given]
    return from_to(shown(min(values)), shown(max(values)), unit)


def enumerated(texts: Sequence[StrOrPromise]) -> StrOrPromise:
    """Join texts with commas lazily, so that a certificate can write them in two languages."""
    return format_lazy(", ".join(["{}"] * len(texts)), *texts)


def translate(template: str, values: Mapping[str, Value]) -> str:
    return filled(gettext(template), values, shown)


def translated(message: Message) -> str:
    return translate(message.template, message.values)


def finding_text(finding: Mapping[str, Any]) -> str:
    return translate(finding["template"], finding["values"])
