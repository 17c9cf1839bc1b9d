"""Draft, submitted, returned, issued."""

import io
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from PIL import Image
from pypdf import PdfReader

from calibrations.models import Calibration
from calibrations.services import equipment, register
from calibrations.services.bench import Autosave, save_typed
from calibrations.services.calibrations import delete_calibration, save_calibration
from certificates.models import Certificate
from certificates.services import review
from laboratory.errors import Conflict, StaleVersion
from laboratory.models import Laboratory
from laboratory.services import jobs
from laboratory.services.settings import save_laboratory
from tests.lab import PASSWORD, refused
from tests.outputs import pdf_text

pytestmark = pytest.mark.main_job


@pytest.fixture
def submitted(lab):
    calibration = lab.measured_run().calibration
    lab.submit(calibration)
    return Calibration.objects.get()


def test_what_is_submitted_cannot_be_changed_until_it_is_returned(lab, submitted):
    run = submitted.runs.get()
    for change in (
        lambda: save_calibration(lab.technician, submitted),
        lambda: save_typed(lab.technician, run.pk, {"humidity_pct": "50"}, Autosave(run.version)),
        lambda: lab.empty_run(calibration=submitted, direction="tension"),
    ):
        with pytest.raises(Conflict):
            change()
    with pytest.raises(ValidationError):
        review.return_for_rework(lab.manager, submitted, " ")
    review.return_for_rework(lab.manager, submitted, "Check the humidity.")
    assert (
        save_typed(lab.technician, run.pk, {"humidity_pct": "50"}, Autosave(run.version)).humidity_pct == 50
    )
    with pytest.raises(Conflict):
        delete_calibration(lab.technician, submitted)


def test_only_a_quality_manager_issues_and_with_the_password(lab, submitted):
    for user in (lab.technician, lab.reader, lab.administrator):
        with pytest.raises(PermissionDenied):
            review.issue(user, submitted, PASSWORD)
    with pytest.raises(ValidationError) as error:
        review.issue(lab.manager, submitted, "wrong")
    assert refused(error) == {"password"}
    review.issue(lab.manager, submitted, PASSWORD)
    with pytest.raises(Conflict):
        review.issue(lab.manager, submitted, PASSWORD)
    assert Certificate.objects.count() == 1


def test_approval_binds_to_the_version_that_was_reviewed(lab, submitted):
    elsewhere = Calibration.objects.get()
    review.return_for_rework(lab.manager, elsewhere, "Again, please.")
    review.submit(lab.technician, elsewhere)
    with pytest.raises(StaleVersion):
        review.issue(lab.manager, submitted, PASSWORD)


def test_whoever_took_part_cannot_issue_unless_four_eyes_are_off(lab, browse):
    run = lab.measured_run()
    save_typed(lab.manager, run.pk, {"humidity_pct": "50"}, Autosave(run.version))
    calibration = run.calibration
    with pytest.raises(PermissionDenied):
        lab.issue(calibration)
    Laboratory.objects.update(four_eyes=False)
    record = browse(lab.reader).get(review.issue(lab.manager, calibration, PASSWORD).get_absolute_url())
    assert "the approver worked on this calibration" in record.text


@pytest.mark.parametrize(
    ("order", "run", "field"),
    [
        ({"inspection": ""}, {}, "inspection"),
        ({"inspection": "failed"}, {}, "inspection"),
        ({"amplifier": None}, {}, "amplifier"),
        ({"cable_length_m": None}, {}, "cable_length_m"),
        ({}, {"zero_signal": ""}, "runs.{}.zero_signal"),
        ({}, {"dwell_seconds": 10}, "justification"),
        ({}, {"transducer_temperature": 35}, "justification"),
    ],
)
def test_what_the_certificate_lacks_stops_the_submission(lab, order, run, field):
    calibration = lab.open(lab.transducer, 0)
    for name, value in order.items():
        setattr(calibration, name, value)
    measured = lab.measured_run(calibration=save_calibration(lab.technician, calibration), **run)
    with pytest.raises(ValidationError) as error:
        lab.submit(measured.calibration)
    assert refused(error) == {field.format(measured.pk)}


@pytest.mark.parametrize(
    "changed",
    ["machine's start", "machine's validity", "amplifier's validity", "machine's range", "amplifier's W"],
)
def test_equipment_is_checked_again_at_approval(lab, submitted, changed):
    yesterday, run = lab.today - timedelta(1), submitted.runs.get().pk
    if changed == "machine's start":
        lab.reference.valid_from, field = lab.today + timedelta(1), f"runs.{run}.machine"
    elif changed == "machine's validity":
        lab.reference.valid_until, field = yesterday, f"runs.{run}.machine"
    elif changed == "amplifier's validity":
        lab.amplifier.valid_until, field = yesterday, "amplifier"
    elif changed == "machine's range":
        lab.reference.ranges.filter(lowest_force=50).delete()
        field = f"runs.{run}.machine"
    else:
        lab.amplifier.adapter_expanded_pct, field = 0.01, f"runs.{run}"
    equipment.save_machine(lab.manager, lab.reference, None)
    equipment.save_amplifier(lab.manager, lab.amplifier)
    with pytest.raises(ValidationError) as error:
        review.issue(lab.manager, Calibration.objects.get(), PASSWORD)
    assert field in refused(error)


@pytest.mark.slow
def test_a_certificate_states_what_was_approved_and_is_rendered_once(lab, submitted):
    certificate = review.issue(lab.manager, submitted, PASSWORD)
    lab.test_house.name = "Renamed"
    register.save(lab.technician, lab.test_house)
    pdf = lab.rendered(certificate)
    assert "Example Test House" in pdf_text(pdf)
    assert "Renamed" not in pdf_text(pdf)
    jobs._handlers["certificate"](certificate.job)
    assert bytes(certificate.files.get(kind="pdf").content) == pdf


@pytest.mark.slow
def test_the_logo_is_the_one_that_was_approved(lab):
    logo = io.BytesIO()
    Image.new("RGB", (30, 10), "navy").save(logo, "PNG")
    save_laboratory(lab.administrator, Laboratory.current(), logo.getvalue())
    certificate = lab.issued()
    save_laboratory(lab.administrator, Laboratory.current(), b"")
    assert len(PdfReader(io.BytesIO(lab.rendered(certificate))).pages[0].images) == 1


def test_a_record_that_changed_after_the_submission_stops_the_approval(lab, submitted, browse):
    lab.transducer.serial = "0043"
    register.save(lab.manager, lab.transducer)
    with pytest.raises(Conflict, match="Changed since the submission: Instrument"):
        review.issue(lab.manager, submitted, PASSWORD)
    page = browse(lab.manager).get(f"/calibrations/{submitted.pk}/review/").text
    assert "<del>0042</del> → <ins>0043</ins>" in page
    assert "Issue the certificate" not in page


def test_the_review_shows_findings_sources_and_what_changed_since_the_last_one(lab, browse):
    calibration = lab.open(lab.transducer, 0, justification="The customer’s process is this fast.")
    run = lab.measured_run("C", calibration, dwell_seconds=10)
    lab.submit(calibration)
    review.return_for_rework(lab.manager, calibration, "Read 40 kN again.")
    old = run.readings["cycles"][0]["up"][1]
    save_typed(lab.technician, run.pk, {"readings.cycles.0.up.1": "0.81330"}, Autosave(run.version))
    lab.submit(calibration)
    page = browse(lab.manager).get(f"/calibrations/{calibration.pk}/review/").text
    assert f"Readings · X1 (F = 40):</span> <del>{old}</del> → <ins>0.81330</ins>" in page
    for text in ("Read 40 kN again.", "Readings were taken 10 s", "Data sheet 7 (typed in)", "this fast."):
        assert text in page


def test_guessing_the_password_at_approval_is_throttled(lab, submitted):
    for _attempt in range(5):
        with pytest.raises(ValidationError):
            review.issue(lab.manager, submitted, "wrong")
    with pytest.raises(ValidationError, match="Too many wrong passwords"):
        review.issue(lab.manager, submitted, PASSWORD)


def test_the_review_page_polls_its_draft_until_it_is_done(lab, browse, blank_pdfs):
    lab.submit(calibration := lab.measured_run().calibration)
    client = browse(lab.manager)
    waiting = client.post(f"/calibrations/{calibration.pk}/review/draft/").text
    draft = calibration.drafts.get()
    poll = f"/drafts/{draft.pk}/embedded/"
    assert f'hx-get="{poll}"' in waiting
    jobs.run(draft.job_id)
    assert f'src="/drafts/{draft.pk}/#' in client.get(poll).text
