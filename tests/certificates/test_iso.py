"""Certificates by ISO 376 and ISO 7500-1."""

from calibrations.models import Calibration
from labsite.demo import chain
from tests.certificates.dcc import assert_sound, assert_valid, dcc_of, find
from tests.outputs import pdf_text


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
    assert text.count("SIM-6001") == 1

    roots = [dcc_of(each) for each in (first, second)]
    (relative,) = find(
        roots[0], "//*[@refType='forcelab_relativeExpandedUncertainty']//si:valueXMLList/text()"
    )
    assert relative == "0.032 0.018 0.015 0.014 0.013 0.012 0.012 0.011 0.011 0.011"
    for root, certificate in zip(roots, (first, second), strict=True):
        assert_valid(root)
        assert_sound(root)
        budget = f"/budgets/{certificate.content['runs'][0]['budget']}/"
        for path in ("steps/1/", "steps/1/shares.svg", "export.xlsx", "export.csv"):
            assert browse(lab.reader).get(budget + path).status_code == 200
