"""Every template can use these filters and tags for figures and findings."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import template
from django.utils.functional import lazy
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from forcemath import rounding
from laboratory import symbols, tabular, wording

register = template.Library()

LONG_TABLE = 30

register.filter(symbols.paragraph)


@register.filter
def shown(value: float | Decimal | str | None) -> str:
    """Show a figure as it was entered, or a dash if there is none."""
    return "–" if value is None or value == "" else wording.shown(value)


@register.filter
def typed(value: float | Decimal | str | None) -> str:
    return "" if value is None else wording.typed(value)


@register.filter
def at_least(value: float, decimals: int) -> str:
    """Show a figure as it was entered, with at least so many decimals: 21 °C reads 21.0 °C."""
    return wording.shown(rounding.to_place(value, min(-decimals, rounding.last_place(rounding.exact(value)))))


@register.filter
def significant(value: float, digits: int) -> str:
    return wording.shown(rounding.significant(value, digits))


@register.filter
def rounded_up(value: float, digits: int) -> str:
    return str(tabular.upper(value, digits))


@register.filter
def with_serial(equipment: Mapping[str, Any]) -> str:
    """Return the equipment's name, followed by its serial number unless the name ends with it."""
    name, serial = equipment["name"], equipment.get("serial")
    is_named = not serial or re.search(rf"(?:^|[·,(] ?){re.escape(serial)}\)?$", name)
    return str(name) if is_named else f"{name}, {serial}"


@register.filter
def worded(finding: Mapping[str, Any]) -> Any:
    """Return a finding as a lazy sentence, so that the tag `both` can write it in two languages."""
    return lazy(symbols.finding_sentence, str)(finding)


@register.simple_tag
def both(text: StrOrPromise, /, **values: Any) -> SafeString:
    """Write a lazy text with its {values} filled in, then its translation if two languages are written."""

    def html() -> SafeString:
        return format_html(symbols.text_html(text), **values) if values else symbols.text_html(text)

    first, *others = wording.versions(lazy(html, str)())
    return format_html("{}{}", first, format_html_join("", ' <span class="second">{}</span>', zip(others)))


@register.simple_tag
def fit_to_paper(table: tabular.Table, symbols_only: bool) -> Any:
    from laboratory.table_fit import fit  # It reads the font with Matplotlib, which is heavy.

    return fit(table, symbols_only)


@register.filter
def kept(table: tabular.Table | None) -> str:
    """Return the CSS class that keeps a section on one page, unless its long table would leave a gap."""
    return "" if table and len(table.columns[0].cells) >= LONG_TABLE else "together"


@register.filter
def symbol(text: str) -> SafeString:
    """Set a quantity's symbol in italics, with what follows an underscore as its subscript."""
    return symbols.symbol_html(text)
