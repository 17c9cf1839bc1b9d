"""Filters for figures and findings, built into every template."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import template
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

from forcemath import rounding
from laboratory import wording

register = template.Library()


@register.filter
def shown(value: float | Decimal | str | None) -> str:
    """A figure as it was entered."""
    return "–" if value is None or value == "" else wording.shown(value)


@register.filter
def typed(value: float | Decimal | str | None) -> str:
    return "" if value is None else wording.typed(value)


@register.filter
def at_least(value: float, decimals: int) -> str:
    """A figure as it was entered, padded: 21 °C reads 21.0 °C."""
    return wording.shown(rounding.to_place(value, min(-decimals, rounding.last_place(rounding.exact(value)))))


@register.filter
def significant(value: float, digits: int) -> str:
    return wording.shown(rounding.significant(value, digits))


@register.filter
def worded(finding: Mapping[str, Any]) -> str:
    return wording.translate(finding["template"], finding["values"])


@register.filter
def symbol(text: str) -> SafeString:
    """A quantity's symbol in italics; what follows an underscore is its subscript."""
    letter, _, subscript = conditional_escape(text).partition("_")
    return mark_safe(f"<i>{letter}</i><sub>{subscript}</sub>" if subscript else f"<i>{letter}</i>")
