"""Every template can use these tags to show a record's fields and buttons."""

from datetime import date
from typing import Any

from django import template
from django.db.models import Model
from django.template.defaultfilters import linebreaksbr
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from laboratory.models import Audited
from laboratory.wording import shown

register = template.Library()


@register.simple_tag
def facts(record: Model, *names: str) -> SafeString:
    """Render a record's fields as the items of a <dl>, leaving out those that are empty or switched off."""
    fields: list[Any] = [record._meta.get_field(name) for name in names]
    values = ((field, getattr(record, field.name)) for field in fields)
    items = (
        (capfirst(field.verbose_name), _text(dict(field.flatchoices).get(value, value)))
        for field, value in values
        if value not in (None, "") and value is not False
    )
    return format_html_join("", "<dt>{}</dt><dd>{}</dd>", items)


def _text(value: Any) -> Any:
    if hasattr(value, "get_absolute_url"):
        return format_html('<a href="{}">{}</a>', value.get_absolute_url(), value)
    if isinstance(value, date):
        return value.isoformat()
    if value is True:
        return _("Yes")
    return shown(value) if isinstance(value, float) else linebreaksbr(str(value), autoescape=True)


@register.simple_tag
def seen_version(version: int | str) -> SafeString:
    """Render a hidden field with the record's version, so that a button on a stale page is refused."""
    return format_html('<input type="hidden" name="seen_version" value="{}">', version)


@register.simple_tag
def audit_trail(record: Audited) -> SafeString:
    """Render the link to a record's audit trail. A calibration's includes runs, budgets and certificate."""
    kind = record._meta.model_name
    query = {"calibration": record.pk} if kind == "calibration" else {"kind": kind, "record_id": record.pk}
    url = reverse("audit-trail", query=query)
    return format_html('<a class="button" href="{}">{}</a>', url, _("Audit trail"))


@register.inclusion_tag("parts/exports.html")
def exports(url_name: str, record: Model) -> dict[str, str]:
    return {extension: reverse(url_name, args=[record.pk, extension]) for extension in ("xlsx", "csv")}
