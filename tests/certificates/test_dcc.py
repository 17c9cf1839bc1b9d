"""The Digital Calibration Certificate: against its schema, PTB's rules, and the text of the PDF."""

import io

import pytest
from lxml import etree
from pypdf import PdfReader

from calibrations.services import register
from certificates.services import amendment
from labsite.demo.simulation import Transducer
from tests.certificates.dcc import SCHEMA, assert_sound, assert_valid, dcc_of, find
from tests.lab import FORCES, method
from tests.outputs import pdf_text

CONFORMITY = {"rule": "non_binary", "limit_pct": 0.5, "origin": "Order 55"}


def transducer(lab, language="en"):
    calibration = lab.open(lab.transducer, 0, certificate_language=language, justification="It is this fast.")
    lab.measured_run("A", calibration)
    reduced = method("D", conformity=CONFORMITY | {"nominal_sensitivity": 0.02})
    lab.measured_run("D", calibration, direction="tension", method=reduced, dwell_seconds=10)
    return lab.issue(calibration)


def gauge_in_pounds(lab):
    kind = lab.instrument_type("G", 10_000, force_unit="lbf", kind="measuring_device")
    readings = Transducer(10_010, 0, noise=3e-4).readings("C", [2000, 4000, 6000, 8000, 10_000], 1)
    return lab.issued(
        "C",
        calibration=lab.open(lab.instrument(kind, "7", lab.works), 0, location="On site"),
        method=method("C", model="indication", conformity=CONFORMITY),
        readings=readings,
        force_unit="lbf",
        reading_unit="lbf",
        resolution=1,
    )


def counter_with_odd_names(lab):
    lab.test_house.name = 'A & <b>"B"</b> ]]> \x01'
    register.save(lab.technician, lab.test_house)
    readings = Transducer(200_000, 0).readings("A", FORCES, 1)
    first = lab.issued(reading_unit="<digits>", resolution=1, readings=readings)
    return lab.issue(amendment.open_correction(lab.technician, first, "A typo."))


@pytest.fixture
def documents(lab):
    certificates = (transducer(lab, "de+en"), gauge_in_pounds(lab), counter_with_odd_names(lab))
    return [dcc_of(each) for each in certificates]


@pytest.mark.skipif(not SCHEMA, reason="DCC_SCHEMA does not name PTB's dcc.xsd of version 3.3.0")
def test_it_is_valid_by_the_schema(documents):
    for document in documents:
        assert_valid(document)


def test_it_keeps_the_rules_that_the_schema_cannot_check(documents):
    for document in documents:
        assert_sound(document)


def test_units_and_users_text(documents):
    bridge, gauge, counter = documents
    assert find(bridge, "//*[@refType='forcelab_singleFigureIndication']//si:unit/text()")[0] == (
        r"\milli\volt\volt\tothe{-1}\kilo\newton\tothe{-1}"
    )
    assert find(bridge, "//*[@refType='forcelab_inverseRegression']//si:unit/text()")[1] == (
        r"\kilo\newton\milli\volt\tothe{-2}\volt\tothe{2}"
    )
    assert find(bridge, "//dcc:item/dcc:name/*/text()") == ["Kraftaufnehmer", "Force transducer"]
    assert (
        "increasing forces only"
        in find(bridge, "//*[@refType='forcelab_restrictionOfUse']/dcc:declaration/*")[1].text
    )
    # 10 000 lb · 0.453 592 37 kg/lb · 9.806 65 m/s²
    assert find(gauge, "//dcc:itemQuantity//si:real/*/text()") == [
        "44482.2161526",
        r"\newton",
        "10000",
        "|lbf",
    ]
    assert find(counter, "//dcc:customer/dcc:name/*/text()") == ['A & <b>"B"</b> ]]> \ufffd']
    assert (
        find(counter, "//*[@refType='basic_measuredValue']//text()[normalize-space()]")[1] == "Unit: <digits>"
    )


@pytest.mark.slow
@pytest.mark.parametrize("issue", [transducer, gauge_in_pounds])
def test_it_is_attached_to_a_pdf_a_3_that_prints_the_same_figures(lab, issue):
    certificate = issue(lab)
    pdf = lab.rendered(certificate)
    reader, dcc = PdfReader(io.BytesIO(pdf)), bytes(certificate.files.get(kind="dcc").content)
    assert reader.attachments == {"dcc.xml": [dcc]}
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert {each.get_object()["/AFRelationship"] for each in reader.root_object["/AF"]} == {"/Supplement"}

    # A PDF keeps no spaces, only distances. The DCC has a footnote's meaning in place of its sign.
    printed, document = (
        pdf_text(pdf).replace(" ", "").replace("−", "-").replace("*", ""),
        etree.fromstring(dcc),
    )
    raised = "Raised to the laboratory’s calibration and measurement capability"
    if issue is transducer:
        assert f"* {raised}" in pdf_text(pdf).replace("\u00a0", " ")
        assert raised in find(document, "string(//*[@refType='forcelab_relativeExpandedUncertainty'])")
    tables = find(document, "//dcc:list")
    assert len(tables) == 4 * len(certificate.content["runs"]) + 1
    for table in tables:
        columns = [find(each, ".//si:valueXMLList")[-1].text.split() for each in find(table, "dcc:quantity")]
        for row in zip(*columns, strict=True):
            assert "".join(row).replace("NaN", "–") in printed
    for value in find(document, "//dcc:result//si:real[last()]/si:value/text()"):
        assert value.partition("e")[0] in printed
