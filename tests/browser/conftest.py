"""The system's Chromium on a live server. A script error, or a breach of the page's policy, fails a test."""

import os
import shutil

import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import log_in
from tests.lab import Lab

NAMES = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
expect.set_options(timeout=30_000)


@pytest.fixture
def lab(transactional_db):
    return Lab()


@pytest.fixture
def chromium(live_server, lab, monkeypatch):
    # Playwright runs an event loop in this thread, which Django takes for an asynchronous caller.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, NAMES))),
            args=["--disable-background-networking", "--disable-component-update", "--disable-gpu"],
        )
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture
def visit(chromium, live_server):
    """Logs a user in, in a browser profile of their own, and returns the page at `path`."""
    errors = []

    def page_of(user, path="/", **options):
        context = chromium.new_context(base_url=live_server.url, **{"locale": "en"} | options)
        context.on("weberror", lambda event: errors.append(event.error))
        context.on(
            "console", lambda line: "Content Security Policy" in line.text and errors.append(line.text)
        )
        page = context.new_page()
        page.goto(path)
        log_in(page, user)
        return page

    yield page_of
    assert errors == []
