"""The system's Chromium on a live server. A script error, or a breach of the page's policy, fails a test."""

import os
import shutil
from threading import get_ident

import pytest
from django.core.signals import request_finished, request_started
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import log_in
from tests.lab import Lab
from tests.processes import until

NAMES = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
PATIENCE_MS = 90_000  # A request may render a PDF, on a loaded machine.
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def chromium(live_server, django_db_setup):
    """Not for the whole session: its event loop would be in the way of the seal, which starts one."""
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Django takes that loop for an asynchronous caller, and gives it connections of its own.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, NAMES))),
            args=["--disable-background-networking", "--disable-component-update", "--disable-gpu"],
        )
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture
def lab(transactional_db):
    return Lab()


@pytest.fixture
def server(live_server, lab):
    """Its last requests end before the database is emptied, which they would deadlock with."""
    busy = set()

    def started(**_signal):
        busy.add(get_ident())

    def ended(**_signal):
        busy.discard(get_ident())

    request_started.connect(started)
    request_finished.connect(ended)
    yield live_server
    until(lambda: not busy)
    request_started.disconnect(started)
    request_finished.disconnect(ended)


@pytest.fixture
def visit(chromium, server):
    """Logs a user in, in a browser profile of their own, and returns the page at `path`."""
    errors = []

    def page_of(user, path="/", **options):
        context = chromium.new_context(base_url=server.url, **{"locale": "en"} | options)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda event: errors.append(event.error))
        context.on(
            "console", lambda line: "Content Security Policy" in line.text and errors.append(line.text)
        )
        page = context.new_page()
        page.goto(path)
        log_in(page, user)
        return page

    yield page_of
    for context in chromium.contexts:
        context.close()
    assert errors == []
