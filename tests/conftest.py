import gc
import os

import hypothesis
import pytest
from django.db import connection
from django.utils import translation
from rest_framework.test import APIClient

from laboratory import triggers
from laboratory.services.users import create_token
from labsite.celery import app as celery
from tests.lab import Lab
from tests.processes import celery_worker, free_port, redis_server
from tests.web import PageClient

# The same examples every time, however slow the machine.
hypothesis.settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("repeatable")


def pytest_collection_finish():
    """The collector would spend a tenth of the run walking over the imported modules."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark each test whose fixtures start a browser or a server, so that none slips into the quick run."""
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker("browser")
        if {"broker", "live_server"} & set(item.fixturenames):
            item.add_marker("services")


def fail_a_skip_in_ci(report):
    """Turn a skip into a failure in CI, where a check that did not run must not pass for one that held."""
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        _file, _line, reason = report.longrepr
        report.outcome, report.longrepr = "failed", f"CI allows no skip. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return fail_a_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return fail_a_skip_in_ci((yield))


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active, and the next test would have it."""
    translation.deactivate()


@pytest.fixture(autouse=True, scope="session")
def flush_past_the_triggers():
    """After emptying a test's database, Django signals a migration, which restores the triggers."""
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def unguarded(self, statements):
        triggers.drop()
        flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", unguarded)
        yield


@pytest.fixture
def lab(db):
    """Jobs start by themselves only in a test marked `django_db(transaction=True)`."""
    return Lab()


@pytest.fixture
def browse():
    """A client for the pages, logged in as the user given."""

    def client_of(user):
        client = PageClient()
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def api():
    """A REST client with a token of the user given."""
    return lambda user: APIClient(headers={"Authorization": f"Token {create_token(user, 1)[1]}"})


@pytest.fixture
def blank_pdfs(monkeypatch):
    """For a test that reads no certificate's PDF, since rendering one takes a second. Not in a worker."""
    monkeypatch.setattr("certificates.pdf.render_pdf", lambda *_arguments: b"%PDF")


@pytest.fixture
def broker(transactional_db, settings, monkeypatch, tmp_path):
    """A Redis of this test's own, which jobs are sent to. Nobody takes them without `worker`."""
    port = free_port()
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{port}/0"
    monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
    celery._after_fork()  # Forgets its connections to an earlier test's broker.
    with redis_server(tmp_path, port) as process:
        yield process


@pytest.fixture
def worker(broker, settings, tmp_path):
    with celery_worker(tmp_path, settings.CELERY_BROKER_URL) as process:
        yield process
