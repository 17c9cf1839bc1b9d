"""The DCC's building blocks: texts in each language, quantities and results."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override
from django_stubs_ext import StrOrPromise
from lxml import etree

from certificates.dcc.units import Unit
from forcemath.rounding import exact
from laboratory.tabular import Figure, Scientific
from laboratory.wording import languages

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}

# XML cannot hold these at all, and a pasted name may.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Element = Any
Number = Figure | Scientific | float | str


def _element(prefix: str, tag: str, children: Sequence[Any], attributes: dict[str, str]) -> Element:
    """A child that is None is left out."""
    given = {name: value for name, value in attributes.items() if value}
    element = etree.Element(f"{{{NAMESPACES[prefix]}}}{tag}", given, NAMESPACES)
    for child in children:
        if isinstance(child, str):
            element.text = _FORBIDDEN.sub("\ufffd", child).strip()
        elif child is not None:
            element.append(child)
    return element


def dcc(tag: str, /, *children: Any, **attributes: str) -> Element:
    return _element("dcc", tag, children, attributes)


def si(tag: str, *children: Any) -> Element:
    return _element("si", tag, children, {})


def text(tag: str, *lines: StrOrPromise | None) -> Element | None:
    """One content for each language of the certificate. Without any line, nothing."""
    contents = []
    for language in languages():
        with override(language):
            if joined := "\n".join(str(line) for line in lines if line).strip():
                contents.append(dcc("content", joined, lang=language))
    return dcc(tag, *contents) if contents else None


def labelled(label: StrOrPromise, value: Any) -> StrOrPromise | None:
    return format_lazy("{}: {}", label, value) if value else None


def statement(
    name: StrOrPromise, *lines: StrOrPromise | None, tag: str = "statement", kind: str = ""
) -> Element:
    declaration = text("declaration", *lines)
    return None if declaration is None else dcc(tag, text("name", name), declaration, refType=kind)


def quantity(
    name: StrOrPromise,
    value: Number | Sequence[Any],
    unit: Unit,
    kind: str = "",
    expanded: Sequence[Figure] = (),
    metadata: Element | None = None,
    tag: str = "quantity",
) -> Element:
    """One value or a column, with the digits of the PDF. A unit outside the SI gets a twin inside it."""
    values = _values(value, unit.dsi, unit.scale, expanded)
    if unit.scale != 1:
        values = si("hybrid", values, _values(value, f"|{unit.printed}", 1, expanded))
    note = None if unit.known else labelled(_("Unit"), unit.printed)
    return dcc(tag, text("name", name), text("description", note), values, metadata, refType=kind)


def _values(value: Any, unit: str, scale: float, expanded: Sequence[Figure]) -> Element:
    if not isinstance(value, list | tuple):
        return si("real", si("value", _digits(value, scale)), si("unit", unit))
    uncertainty = si(
        "expandedMUXMLList",
        si("valueExpandedMUXMLList", " ".join(_digits(each, scale) for each in expanded)),
        si("coverageFactorXMLList", "2"),
        si("coverageProbabilityXMLList", "0.95"),
    )
    return si(
        "realListXMLList",
        si("valueXMLList", " ".join(_digits(each, scale) for each in value)),
        si("unitXMLList", unit),
        si("measurementUncertaintyUnivariateXMLList", uncertainty) if expanded else None,
    )


def _digits(number: Number | None, scale: float) -> str:
    if number is None:
        return "NaN"
    if isinstance(number, Scientific):
        written = f"{number.value:.{number.significant_digits - 1}e}"
    elif isinstance(number, Figure):
        written = f"{number.rounded:f}"
    else:
        written = f"{Decimal(number) if isinstance(number, str) else exact(number):f}"
    return written if scale == 1 else f"{float(written) * scale:.12g}"


def identification(issuer: str, value: str, name: Any, kind: str = "") -> Element | None:
    parts = (dcc("issuer", issuer), dcc("value", value), text("name", name))
    return dcc("identification", *parts, refType=kind) if value else None


def result(name: Any, kind: str, *data: Element, notes: Any = ()) -> Element:
    return dcc(
        "result",
        text("name", name),
        text("description", *notes),
        dcc("data", *data),
        refType=f"forcelab_{kind}",
    )
