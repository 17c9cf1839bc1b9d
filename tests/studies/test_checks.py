"""Monte Carlo checks as jobs."""

import pytest
from pytest import approx  # noqa: PT013

from budgets.models import Budget
from calibrations.services.calibrations import delete_calibration
from laboratory.models import AuditEntry, Job
from studies.check_report import CheckReport
from studies.models import MonteCarloCheck
from studies.services.checks import simulate_check
from studies.services.studies import save_study
from studies.tasks import compute_check
from tests.lab import wait_for
from tests.studies.records import PAPER, certificate, checked, saved
from tests.web import problem_fields

URL = "/api/v1/monte-carlo-checks/"


@pytest.mark.services
def test_a_worker_checks_a_study_with_a_million_trials(worker, lab, api):
    client = api(lab.technician)
    started = client.post(URL, {"study": saved(lab).pk, "seed": 5})
    assert (started.status_code, started.json()["trials"]) == (202, 1_000_000)
    wait_for(Job.objects.get(pk=started.json()["job"]["id"]))
    (step,) = client.get(f"{URL}{started.json()['id']}/").json()["result"]["steps"]
    assert (step["standard"], step["verdict"]) == (approx(0.00252, abs=1e-5), "holds")
    assert (step["low"], step["high"]) == approx((1 - 1.96 * 0.00252, 1 + 1.96 * 0.00252), abs=6e-5)


def test_every_step_of_an_issued_budget_is_checked_and_the_budget_stays(lab, browse):
    certificate(lab)
    budget, client = Budget.objects.get(), browse(lab.technician)
    page, start = f"/budgets/{budget.pk}/steps/1/", f"/budgets/{budget.pk}/monte-carlo/"
    assert "Trials: " in client.post(start, {"trials": 5, "seed": 1}, follow=True).text
    assert client.post(start, {"trials": 100_000, "seed": 1, "next": page}).url == f"{page}#monte-carlo"
    assert "Waiting for a worker" in client.get(page).text

    check, reported = MonteCarloCheck.objects.get(), []
    for _delivery in range(2):
        compute_check(check.job)
    check.refresh_from_db()
    assert AuditEntry.objects.filter(kind="montecarlocheck").count() == 2
    assert check.result == simulate_check(check, reported.append)
    assert len(reported) > 10
    assert sorted(reported) == reported
    assert [step["standard"] for step in check.result["steps"]] == approx(
        [step["standard_pct"] for step in budget.result["steps"]], rel=0.01
    )
    assert Budget.objects.get().result == budget.result
    assert "<strong>40 kN:</strong> k = 2" in client.get(page).text
    assert (
        client.get(f"/monte-carlo-checks/{check.pk}/steps/1/histogram.svg")["Content-Type"] == "image/svg+xml"
    )
    assert client.get(f"/monte-carlo-checks/{check.pk}/steps/5/histogram.svg").status_code == 404


def test_a_check_goes_stale_with_its_study_and_away_with_its_budget(lab, browse, api):
    study, budget = saved(lab), lab.evaluate(lab.measured_run())
    checked(lab, study=study)
    study.document = PAPER | {"reading": 2.0}
    save_study(lab.technician, study)
    assert "has changed since its last check" in browse(lab.reader).get(study.get_absolute_url()).text

    client = api(lab.technician)
    for given, field in (
        ({}, "study"),
        ({"study": study.pk, "budget": budget.pk}, "study"),
        ({"seed": -1}, "seed"),
    ):
        assert problem_fields(client.post(URL, given)) == [field]
    assert api(lab.reader).post(URL, {"budget": budget.pk}).status_code == 403
    assert client.post(URL, {"budget": budget.pk}).status_code == 202
    budget.run.calibration.refresh_from_db()
    delete_calibration(lab.technician, budget.run.calibration)
    assert MonteCarloCheck.objects.get().study == study


def test_a_stated_interval_that_falls_short_is_shown_first_and_not_as_holding():
    """Of a normal distribution, ±2u covers 95.45 % and ±1.8u covers 92.81 %."""
    sound = {"verdict": "holds", "coverage_factor": 1.96, "covered_pct": 95.45, "stated_covered_pct": 95.45}
    steps = [sound | {"coverage_factor": 1.92}, sound | {"stated_covered_pct": 92.81}]
    check = MonteCarloCheck(document={"force_unit": "kN"}, result={"steps": steps})
    worst, other = CheckReport(check), CheckReport(check, 0)
    assert (worst.index, worst.warns, other.warns) == (1, True, False)
    assert worst.sentence.startswith("The stated interval falls short: it covers only 92.8 %")
    assert other.sentence.startswith("k = 2 holds")
