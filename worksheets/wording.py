"""This module words messages. They are English until the application installs its own `Language`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass
class Language:
    """A language translates a message, formats a number, and lists all translations of a label."""

    translate: Callable[[str], str] = str
    shown: Callable[[Any], str] = str
    spellings: Callable[[Any], list[str]] = lambda label: [str(label)]


_language = Language()


def install(language: Language) -> None:
    global _language
    _language = language


def gettext(message: str) -> str:
    return _language.translate(message)


def shown(number: Any) -> str:
    return _language.shown(number)


def spellings(label: Any) -> list[str]:
    return _language.spellings(label)
