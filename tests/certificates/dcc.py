"""Reading and checking a Digital Calibration Certificate."""

import os
import warnings
from functools import cache

from dcclib.validation import SchematronValidator
from dsi_unit import DsiUnit
from lxml import etree

from certificates.dcc import render_dcc
from certificates.dcc.elements import NAMESPACES

SCHEMA = os.environ.get("DCC_SCHEMA")
UNITS = "//si:unit/text() | //si:unitXMLList/text()"


def dcc_of(certificate):
    return etree.fromstring(render_dcc(certificate.content))


def find(node, path):
    return node.xpath(path, namespaces=NAMESPACES)


def assert_valid(document):
    """Check the DCC against PTB's schema. Without one, warn that this part of the test did not run."""
    if SCHEMA:
        etree.XMLSchema(etree.parse(SCHEMA)).assertValid(document)
    else:
        warnings.warn("The DCC was not checked against its schema: DCC_SCHEMA is not set.", stacklevel=2)


@cache
def _rules():
    return SchematronValidator.for_dcc()


def assert_sound(document):
    """By PTB's rules, with units as D-SI writes them, and each table's columns of one length."""
    result = _rules().validate_tree(document)
    reports = (*result.failed_assertions, *result.successful_reports)
    errors = [each.text for each in reports if each.role == "error"]
    assert not errors, errors
    units, tables = find(document, UNITS), find(document, "//dcc:list")
    assert units
    assert tables
    for unit in set(units):
        assert unit.startswith("|") or (DsiUnit(unit).valid and str(DsiUnit(unit)) == unit), unit
    for table in tables:
        lists = find(table, ".//si:valueXMLList | .//si:valueExpandedMUXMLList | .//dcc:conformityXMLList")
        assert len({len(each.text.split()) for each in lists}) == 1, table.attrib
