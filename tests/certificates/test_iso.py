"""Certificates by ISO 376 and ISO 7500-1."""

import pytest

from calibrations.models import Calibration
from labsite.demo import chain
from tests.certificates.dcc import assert_sound, assert_valid, dcc_of, find
from tests.certificates.wording import states
from tests.outputs import pdf_pages, pdf_text


@pytest.mark.slow
def test_both_certificates_state_their_figures_in_pdf_and_dcc(lab, browse):
    first = lab.issue(chain.annex_a(lab).calibration)
    run = chain.annex_b(lab, chain.own_standard(lab, first))
    Calibration.objects.filter(pk=run.calibration_id).update(certificate_language="de+en")
    second = lab.issue(Calibration.objects.get(pk=run.calibration_id))
    assert all(
        each in pdf_text(lab.rendered(first)) for each in ("0.00919 %", "0.000644 kN", "00 2 kN … 20 kN")
    )
    text = pdf_text(lab.rendered(second))
    assert all(each in text for each in (first.number, "Nullpunktabweichung bei 10 kN"))
    assert text.count("SIM-6001") == 2  # Among the conditions, and above its equation.
    standard = run.procedure.standards(run)[0]
    for wording in (
        f"valid until {standard.valid_until}",
        "General inspection of the machine Kalibrierfähig",
        "Class by ISO 376 Klasse 00 (2 kN … 20 kN)",
        "X = A0 + A1 · Fref + A2 · Fref2",
        "EURAMET cg-4, Fassung 3.0",
    ):
        assert states(text, wording), wording
    assert states(pdf_pages(lab.rendered(first))[0], "0.032 % … Class 00 … Decision rule: simple acceptance.")

    roots = [dcc_of(each) for each in (first, second)]
    (relative,) = find(
        roots[0], "//*[@refType='forcelab_relativeExpandedUncertainty']//si:valueXMLList/text()"
    )
    assert relative == "0.032 0.018 0.015 0.014 0.013 0.012 0.012 0.011 0.011 0.011"
    assert [find(root, "//*[@refType='forcelab_summary']/dcc:conformity/text()") for root in roots] == [
        ["pass"]
    ] * 2
    assert len(find(roots[1], "//*[@refType='forcelab_standard']//*[@refType='basic_formulaParameter']")) == 3
    for root, certificate in zip(roots, (first, second), strict=True):
        assert_valid(root)
        assert_sound(root)
        budget = f"/budgets/{certificate.content['runs'][0]['budget']}/"
        for path in ("steps/1/", "steps/1/shares.svg", "export.xlsx", "export.csv"):
            assert browse(lab.reader).get(budget + path).status_code == 200
