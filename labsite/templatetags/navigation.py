"""The main menu, and the tabs of the entry that is open."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

register = template.Library()


@dataclass(frozen=True)
class Entry:
    """`tabs` maps the name of a list's URL to its label. `paths` are further pages that belong here."""

    label: StrOrPromise
    tabs: dict[str, StrOrPromise]
    paths: tuple[str, ...] = ()
    right: str = "is_active"


MENU = [
    Entry(_("Calibrations"), {"calibrations": _("Calibrations")}, ("/runs/", "/budgets/", "/drafts/")),
    Entry(_("Certificates"), {"certificates": _("Certificates")}),
    Entry(_("In use"), {"studies": _("In use")}, ("/monte-carlo-checks/",)),
    Entry(_("Instruments"), {"instruments": _("Instruments"), "instrument-types": _("Instrument types")}),
    Entry(
        _("A priori"),
        {"type-samples": _("Type samples"), "impacts": _("Impacts")},
        ("/limits/", "/specimens/"),
    ),
    Entry(_("Customers"), {"customers": _("Customers")}),
    Entry(
        _("Equipment"),
        {
            "machines": _("Force machines"),
            "standards": _("Force standards"),
            "amplifiers": _("Indicators and amplifiers"),
        },
        ("/machine-studies/",),
    ),
    Entry(_("Quality"), {"audit-trail": _("Audit trail"), "validation": _("Software validation")}),
    Entry(_("Settings"), {"laboratory": _("Laboratory"), "users": _("Users")}, right="may_administer"),
]


@register.simple_tag(takes_context=True)
def navigation(context: template.RequestContext) -> dict[str, Any]:
    request, menu, tabs = context.request, [], []
    for entry in (each for each in MENU if getattr(request.user, each.right)):
        urls = {reverse(name): label for name, label in entry.tabs.items()}
        menu.append((entry.label, next(iter(urls)), request.path.startswith((*urls, *entry.paths))))
        if request.path in urls and len(urls) > 1:
            tabs = [(label, url, url == request.path) for url, label in urls.items()]
    return {"menu": menu, "tabs": tabs}
