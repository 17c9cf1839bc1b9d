"""These template tags give the main menu with its tabs, a record's breadcrumbs, and the Help link."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from certificates.models import Reassessment
from labsite.manual import help_address

register = template.Library()


@dataclass(frozen=True)
class Entry:
    """An entry of the main menu has tabs, as labels by URL name, and the paths of further pages below it."""

    label: StrOrPromise
    tabs: dict[str, StrOrPromise]
    paths: tuple[str, ...] = ()
    right: str = "is_active"


MENU = [
    Entry(
        _("Calibrations"),
        {"calibrations": _("Calibrations"), "history-imports": _("Old workbooks")},
        ("/runs/", "/budgets/", "/drafts/", "/mappings/", "/workbooks/", "/imported-files/"),
    ),
    Entry(_("Certificates"), {"certificates": _("Certificates")}),
    Entry(_("In use"), {"studies": _("Uncertainty in use")}, ("/monte-carlo-checks/",)),
    Entry(
        _("Instruments"),
        {"instruments": _("Instruments"), "instrument-types": _("Instrument types")},
        ("/data-sheet-values/", "/effect-coefficients/"),
    ),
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
    Entry(
        _("Quality"),
        {
            "audit-trail": _("Audit trail"),
            "validation": _("Software validation"),
            "reassessments": _("Earlier rulings"),
        },
    ),
    Entry(_("Settings"), {"laboratory": _("Laboratory"), "users": _("Users")}, right="may_administer"),
]

# Tabs that only some laboratories need.
SHOWN_IF = {"reassessments": Reassessment.objects.exists}

LABELS = {name: label for entry in MENU for name, label in entry.tabs.items()}
LABELS |= {"mappings": _("Saved mappings")}
# By model: the list that holds its records, and the field that names the record which one belongs to.
LISTS = {
    "calibration": "calibrations",
    "certificate": "certificates",
    "study": "studies",
    "instrument": "instruments",
    "instrumenttype": "instrument-types",
    "typesample": "type-samples",
    "customer": "customers",
    "machine": "machines",
    "forcestandard": "standards",
    "amplifier": "amplifiers",
    "savedmapping": "mappings",
    "user": "users",
    "historyimport": "history-imports",
}
OWNERS = {
    "calibration": "instrument",
    "run": "calibration",
    "certificate": "calibration",
    "datasheetvalue": "instrument_type",
    "effectcoefficient": "instrument_type",
    "specimen": "sample",
    "limit": "sample",
    "machinestudy": "machine",
    "importedfile": "batch",
}


def _above(record: Any, with_itself: bool) -> list[tuple[StrOrPromise, str]]:
    """Return the label and address of a record's list, and then of its owners, outermost first."""
    line = [record] if record else []
    while line and (owner := getattr(line[-1], OWNERS.get(line[-1]._meta.model_name, ""), None)):
        line.append(owner)
    lists = [LISTS[each._meta.model_name] for each in line if each._meta.model_name in LISTS]
    records = [(str(each), each.get_absolute_url()) for each in reversed(line[not with_itself :])]
    return [*((LABELS[name], reverse(name)) for name in lists[:1]), *records]


@register.simple_tag
def crumbs(record: Any, with_itself: bool = False) -> SafeString:
    """Render a record's breadcrumbs. `with_itself` adds the record, for a page below its own."""
    return format_html_join(" › ", '<a href="{1}">{0}</a>', _above(record, with_itself))


@register.filter
def way_back(record: Any) -> str:
    """Return the address that a form's Cancel leads to, or "" if the record has no page and no list."""
    has_page = hasattr(record, "get_absolute_url") and record.pk
    return next((url for _label, url in reversed(_above(record, bool(has_page)))), "")


@register.simple_tag(takes_context=True)
def navigation(context: template.RequestContext) -> dict[str, Any]:
    """Return the menu entries that the user may see, and the tabs of the entry that is open."""
    request, menu, tabs = context.request, [], []
    for entry in (each for each in MENU if getattr(request.user, each.right)):
        urls = {reverse(name): label for name, label in entry.tabs.items()}
        menu.append((entry.label, next(iter(urls)), request.path.startswith((*urls, *entry.paths))))
        if request.path in urls and len(urls) > 1:
            hidden = [reverse(name) for name in entry.tabs if name in SHOWN_IF and not SHOWN_IF[name]()]
            tabs = [(label, url, url == request.path) for url, label in urls.items() if url not in hidden]
    return {"menu": menu, "tabs": tabs}


@register.simple_tag(takes_context=True)
def help_link(context: template.RequestContext) -> str:
    """Return the address of the manual's section for the screen that is being rendered."""
    # The bench has its run in the context, a result has its budget, and the set-up's form edits the run.
    run = context.get("run") or getattr(context.get("budget"), "run", None)
    procedure = getattr(run or getattr(context.get("view"), "record", None), "procedure", None)
    url_name = getattr(context.request.resolver_match, "url_name", None) or ""
    return help_address(url_name, getattr(procedure, "manual_page", "bench"))
