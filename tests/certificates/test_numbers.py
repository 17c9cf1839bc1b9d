from datetime import date
from functools import partial

import pytest
from django.core.exceptions import ValidationError

from calibrations.models import Calibration
from certificates import verification
from certificates.models import Certificate
from certificates.services import review
from certificates.services.numbers import next_number
from laboratory.errors import Conflict
from laboratory.models import Laboratory
from laboratory.numbering import check_pattern
from laboratory.services import jobs
from tests.lab import PASSWORD
from tests.outputs import output_of
from tests.processes import at_once

pytestmark = pytest.mark.main_job
DAYS = [date(2026, 11, 30), date(2026, 12, 1), date(2027, 1, 1)]


@pytest.mark.parametrize(
    ("pattern", "first", "numbers"),
    [
        ("FL-{year}-{number:4}", 1, ["FL-2026-0001", "FL-2026-0002", "FL-2027-0001"]),
        ("{number}/{yy}", 99, ["99/26", "100/26", "1/27"]),
        ("K {number:2}", 99, ["K 99", "K 100", "K 101"]),
        ("{yy}{month}.{number:3}", 1, ["2611.001", "2612.001", "2701.001"]),
    ],
)
def test_numbers_follow_the_pattern(db, pattern, first, numbers):
    laboratory = Laboratory(number_pattern=pattern, first_number=first)
    assert [next_number(laboratory, day) for day in DAYS] == numbers


@pytest.mark.parametrize(
    "pattern", ["FL", "{number}{number}", "{day}-{number}", "{month}-{number}", '"{number}']
)
def test_a_pattern_that_cannot_work_is_refused(pattern):
    with pytest.raises(ValidationError):
        check_pattern(pattern)


def test_a_new_pattern_never_repeats_a_number(lab):
    Laboratory.objects.update(number_pattern="A1{number}")
    lab.issued()
    Laboratory.objects.update(number_pattern="A{number}")
    for _count in range(10):
        next_number(Laboratory.current(), lab.today)
    with pytest.raises(Conflict, match="A11"):
        lab.issued()


def test_a_refused_approval_and_a_failed_render_leave_no_gap(lab, settings, blank_pdfs):
    calibration = lab.measured_run().calibration
    lab.submit(calibration)
    with pytest.raises(ValidationError):
        review.issue(lab.manager, calibration, "wrong")
    settings.SEAL_FILE = "no-such-key.p12"
    first = review.issue(lab.manager, calibration, PASSWORD)
    jobs.run(first.job_id)
    first.job.refresh_from_db()
    assert (first.job.failed, first.files.count()) == (True, 0)
    assert "The seal’s key cannot be read" in first.job.error
    second, settings.SEAL_FILE = lab.issued(), ""
    jobs.retry(lab.manager, first.job)
    assert lab.rendered(first).startswith(b"%PDF")
    assert [first.number[-4:], second.number[-4:]] == ["0001", "0002"]


@pytest.mark.slow
def test_twenty_approvals_at_once_give_twenty_consecutive_numbers(lab, broker):
    for serial in range(20):
        calibration = lab.open(lab.instrument(lab.kind, str(serial), lab.works), 0)
        lab.submit(lab.measured_run(calibration=calibration).calibration)
    # Five of them are clicked twice.
    clicked = [*Calibration.objects.all(), *Calibration.objects.all()[:5]]
    outcomes = at_once(*(partial(review.issue, lab.manager, each, PASSWORD) for each in clicked))
    assert [each for each in outcomes if not isinstance(each, Certificate | Conflict)] == []
    assert sum(isinstance(each, Conflict) for each in outcomes) == 5
    numbers = Certificate.objects.order_by("issued_at").values_list("number", flat=True)
    assert list(numbers) == [f"DEMO-{lab.today.year}-{count:04}" for count in range(1, 21)]
    assert list(verification.of_installation()) == []


def test_the_count_goes_on_past_lost_certificates_and_never_back(lab, browse):
    first = lab.issued().number
    for last in (41, 7):
        output_of("count_on", last)
    assert lab.issued().number == first.replace("0001", "0042")
    assert "<del>1</del> → <ins>41</ins>" in browse(lab.manager).get("/audit-trail/?kind=laboratory").text
