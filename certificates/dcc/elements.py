"""These functions make the DCC's building blocks: texts in each language, quantities and results."""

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
from laboratory.tabular import Column, Figure, Scientific
from laboratory.wording import languages

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
# The DCC's word for each verdict. It has none for a class that holds at some steps only, so that fails.
CONFORMITY = {
    "pass": "pass",
    "classified": "pass",
    "conditional_pass": "conditionalPass",
    "partly_classified": "fail",
    "conditional_fail": "conditionalFail",
    "no_class": "fail",
    "fail": "fail",
}

# XML cannot hold these characters, but a pasted name may contain them.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Element = Any
Number = Figure | Scientific | float | str


def _element(prefix: str, tag: str, children: Sequence[Any], attributes: dict[str, str]) -> Element:
    """Make an XML element, leaving out children that are None and attributes that are empty."""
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
    """Return an element with the lines in each language of the certificate, or None if all are empty."""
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
    notes: Sequence[StrOrPromise] = (),
) -> Element:
    """Write a value or a column with the PDF's digits. One in a unit outside the SI is given in SI too."""
    values = _values(value, unit.dsi, unit.scale, expanded)
    if unit.scale != 1:
        values = si("hybrid", values, _values(value, f"|{unit.printed}", 1, expanded))
    note = None if unit.known else labelled(_("Unit"), unit.printed)
    return dcc(tag, text("name", name), text("description", note, *notes), values, metadata, refType=kind)


def footnotes(column: Column) -> list[StrOrPromise]:
    """Say what a column's footnotes mean, each with the rows that it applies to, counted from 1."""
    signs, notes = column.signs(), []
    for sign, meaning in {each.sign: each.meaning for each in column.footnotes if each}.items():
        rows = ", ".join(str(row) for row, own in enumerate(signs, start=1) if own == sign)
        notes.append(format_lazy(_("Rows {rows}: {meaning}"), rows=rows, meaning=meaning))
    return notes


def used_method(name: StrOrPromise, report: Any, *lines: StrOrPromise | None) -> Element:
    """Describe a run's method. The guideline's name is the same in every language, for a program to read."""
    rulings = labelled(_("Edition of the rulings"), report.result["rulings"])
    with override("en"):
        norm = dcc("norm", str(report.guideline))
    return dcc("usedMethod", text("name", name), text("description", *lines, rulings), norm)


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
    parts = (text("name", name), text("description", *notes), dcc("data", *data))
    return dcc("result", *parts, refType=f"forcelab_{kind}")
