from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from budgets.services import request_budget
from laboratory.errors import Conflict
from laboratory.models import Job
from laboratory.services import jobs
from tests.lab import wait_for
from tests.processes import celery_worker, free_port

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def calls(monkeypatch):
    """The jobs of kind `test` that have run."""
    done = []
    monkeypatch.setitem(jobs._handlers, "test", lambda job: done.append(job.pk))
    return done


def age(job, **values):
    Job.objects.filter(pk=job.pk).update(updated_at=timezone.now() - timedelta(minutes=10), **values)


def test_a_job_runs_after_its_commit_and_only_once(lab, calls):
    with transaction.atomic():
        job = jobs.start(lab.technician, "test")
        assert calls == []
    jobs.run(job.pk)
    assert calls == [job.pk]


def test_the_page_shows_a_failure_and_its_retry_works(lab, browse, monkeypatch):
    run, client = lab.measured_run(), browse(lab.technician)
    with monkeypatch.context() as broken:
        broken.setitem(jobs._handlers, "budget", lambda job: 1 / 0)
        job = request_budget(lab.technician, run).job
    url = run.calibration.get_absolute_url()
    assert "ZeroDivisionError" in client.get(url).text
    page = client.post(f"/jobs/{job.pk}/retry/", {"next": url}, follow=True)
    assert "Single-figure indication" in page.text
    with pytest.raises(Conflict):
        jobs.retry(lab.technician, job)


def test_a_job_whose_process_died_is_run_again_but_not_for_ever(lab, calls):
    once, always, alive = (
        Job.objects.create(kind="test", requested_by=lab.technician, state="running") for _ in range(3)
    )
    age(once, attempts=1)
    age(always, attempts=jobs.MAX_ATTEMPTS)
    jobs.requeue_stale()
    assert calls == [once.pk]
    assert [Job.objects.get(pk=job.pk).state for job in (once, always, alive)] == [
        "done",
        "failed",
        "running",
    ]


@pytest.mark.services
def test_the_page_shows_progress_until_a_worker_has_done_the_job(lab, broker, browse, settings, tmp_path):
    run, client = lab.measured_run(), browse(lab.technician)
    job = request_budget(lab.technician, run).job
    assert "Waiting for a worker" in client.get(run.calibration.get_absolute_url()).text
    assert "HX-Refresh" not in client.get(f"/jobs/{job.pk}/")
    with celery_worker(tmp_path, settings.CELERY_BROKER_URL):
        wait_for(job)
    assert client.get(f"/jobs/{job.pk}/")["HX-Refresh"] == "true"


@pytest.mark.services
def test_a_job_outlives_a_broker_that_is_down(lab, broker, calls, settings):
    broker.terminate()
    broker.wait()
    job = jobs.start(lab.technician, "test")
    assert Job.objects.get().state == "queued"
    settings.CELERY_BROKER_URL = ""
    age(job)
    jobs.requeue_stale()
    assert calls == [job.pk]


def test_the_dashboard_says_when_no_worker_answers(lab, browse, settings):
    client = browse(lab.reader)
    assert "No worker answers" not in client.get("/").text
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    assert "No worker answers" in client.get("/").text
