"""Corrections, withdrawals, marks and the check page."""

import re
import subprocess

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client

from calibrations.services.calibrations import delete_calibration, save_calibration
from certificates import verification
from certificates.models import Certificate
from certificates.services import amendment
from laboratory.errors import Conflict
from laboratory.models import Laboratory
from laboratory.services import jobs
from labsite.demo.simulation import Transducer
from tests.lab import PASSWORD
from tests.outputs import pdf_pages, qr_text
from tests.web import file


@pytest.mark.slow
def test_a_correction_is_a_new_certificate_that_names_the_old_one_and_the_reason(lab, api, browse):
    old, bench, manager = lab.issued(), api(lab.technician), api(lab.manager)
    pdf = lab.rendered(old)
    draft = manager.post(f"/api/v1/certificates/{old.pk}/correct/", {"reason": "The cable is longer."}).json()
    assert draft["correction"] == {"certificate": old.pk, "reason": "The cable is longer."}
    assert bench.post(f"/api/v1/certificates/{old.pk}/correct/", {"reason": "Twice"}).status_code == 409
    route = f"/api/v1/calibrations/{draft['id']}/"
    bench.patch(route, {"cable_length_m": 6})
    budget = bench.post(f"/api/v1/runs/{draft['runs'][0]}/evaluate/").json()
    jobs.run(budget["job"]["id"])
    version = bench.post(f"{route}submit/").json()["version"]
    assert (
        "<del>3</del> → <ins>6</ins>" in browse(lab.manager).get(f"/calibrations/{draft['id']}/review/").text
    )
    assert bench.get(f"/api/v1/certificates/{old.pk}/").json()["state"] == "valid"

    new = manager.post(f"{route}issue/", {"version": version, "password": PASSWORD}).json()
    replaced = bench.get(f"/api/v1/certificates/{old.pk}/").json()
    assert (replaced["state"], replaced["replaced_by"], new["replaces"]) == ("replaced", new["id"], old.pk)
    pages = pdf_pages(lab.rendered(Certificate.objects.get(pk=new["id"])))
    assert f"This certificate replaces {old.number} of {lab.today}." in pages[0]
    assert "The cable is longer." in pages[1]
    dcc = bench.get(f"/api/v1/certificates/{new['id']}/dcc/").text
    assert f"<dcc:replacedUniqueIdentifier>{old.number}<" in dcc
    assert bench.get(f"/api/v1/certificates/{old.pk}/pdf/").content == pdf
    assert list(verification.of_installation()) == []


def test_whoever_measured_the_original_cannot_issue_its_correction(lab):
    Laboratory.objects.update(four_eyes=False)
    calibration = save_calibration(lab.manager, lab.measured_run().calibration)
    correction = amendment.open_correction(lab.technician, lab.issue(calibration), "A typo.")
    Laboratory.objects.update(four_eyes=True)
    with pytest.raises(PermissionDenied):
        lab.issue(correction)


def test_a_correction_can_be_given_up(lab):
    certificate = lab.issued()
    delete_calibration(lab.technician, amendment.open_correction(lab.technician, certificate, "A typo."))
    assert amendment.open_correction(lab.technician, certificate, "Another.").runs.count() == 1


def test_a_withdrawal_keeps_the_record_and_says_why(lab, browse):
    certificate = lab.issued()
    with pytest.raises(PermissionDenied):
        amendment.withdraw(lab.technician, certificate, "Why not")
    with pytest.raises(ValidationError):
        amendment.withdraw(lab.manager, certificate, " ")
    page = browse(lab.manager).post(
        f"/certificates/{certificate.pk}/withdraw/", {"reason": "Oil leak"}, follow=True
    )
    assert re.search(r"Withdrawn on [\d-]+ by Quality manager:.*Oil leak", page.text)
    with pytest.raises(Conflict):
        amendment.withdraw(lab.manager, certificate, "Again")


def test_which_certificates_used_this_machine_between_these_dates(lab, api, browse):
    wanted = lab.open(lab.transducer, 10)
    for direction in ("tension", "compression"):
        lab.measured_run(calibration=wanted, direction=direction)
    number = lab.issue(wanted).number
    lab.issued(calibration=lab.open(lab.transducer, 11))
    small = lab.instrument(lab.instrument_type("T-20", 20), "1", lab.works)
    readings = Transducer(2, 5).readings("A", [4, 8, 12, 16, 20], 1)
    lab.issued(calibration=lab.open(small, 10), machine=lab.deadweight, readings=readings)
    query = {
        "machine": lab.reference.pk,
        "calibrated_on__gte": wanted.calibrated_on,
        "calibrated_on__lte": lab.today,
    }
    assert [
        each["number"] for each in api(lab.reader).get("/api/v1/certificates/", query).json()["results"]
    ] == [number]
    assert re.findall(r">(DEMO-[\d-]+)<", browse(lab.reader).get("/certificates/", query).text) == [number]


@pytest.mark.slow
def test_the_qr_code_leads_to_a_page_that_says_only_whether_it_is_valid(lab):
    certificate, visitor = lab.issued(), Client()
    pdf = lab.rendered(certificate)
    picture = subprocess.run(
        ["pdftoppm", "-r", "150", "-l", "1", "-png"], input=pdf, capture_output=True
    ).stdout
    path = re.fullmatch(r"http://127.0.0.1:8000(/c/[\w-]{22})", qr_text(picture))[1]

    page = visitor.get(path).text
    assert "<strong>Valid.</strong>" in page
    assert [secret for secret in (certificate.number, "Example", "T-100", "Quality") if secret in page] == []
    for content, verdict in (
        (pdf, "is the PDF that was issued"),
        (pdf + b" ", "is not the PDF that was issued"),
    ):
        assert verdict in visitor.post(path, {"file": file(content, "a.pdf")}).text
    assert visitor.get(path[:-1]).status_code == 404
    amendment.withdraw(lab.manager, certificate, "A secret reason")
    assert "<strong>Withdrawn.</strong>" in (page := visitor.get(path).text)
    assert "secret" not in page
    lab.issue(amendment.open_correction(lab.technician, certificate, "A typo."))
    assert "<strong>Replaced.</strong>" in visitor.get(path).text

    Laboratory.objects.update(check_page=False)
    assert visitor.get(path).status_code == 404
    assert lab.issued().content["issue"]["check_url"] == ""
