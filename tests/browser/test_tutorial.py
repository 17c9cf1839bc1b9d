"""A browser does what the numbered steps of docs/tutorial.md say, so the text cannot drift from the pages."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from labsite import first_start
from tests.browser.conftest import PATIENCE_MS
from tests.browser.steps import download, press
from tests.lab import ROOT
from tests.outputs import pdf_text

pytestmark = pytest.mark.browser

# A step is a numbered line with the indented lines below it.
STEPS = re.findall(r"^\d+\. .*\n(?:   .*\n|\n)*", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.M)


@pytest.fixture
def lab(transactional_db):
    """The tutorial begins with an empty database."""


def fill_in(page, rows):
    options = page.evaluate("[...document.querySelectorAll('option')].map(option => option.text)")
    for label, value in rows:
        field = page.get_by_label(re.compile(rf"^\s*{re.escape(label)}[\s*]*$")).first
        if value in options and field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)


def type_readings(page, table):
    page.get_by_label("X1, zero before").click()
    for series, zero, *loaded, zero_after in list(zip(*table, strict=True))[1:]:
        for reading in filter(None, [zero, *(loaded[::-1] if "′" in series else loaded), zero_after]):
            page.keyboard.insert_text(reading)
            page.keyboard.press("Enter")


def follow(page, step):
    """Look for the words in quotation marks, enter the table, and press the words in bold."""
    words, _, rows = step.partition("|")
    words = " ".join(words.split())
    for shown in re.findall("“(.+?)”", words):
        expect(page.get_by_text(shown).filter(visible=True).first, step).to_be_visible()
    if rows:
        lines = [line.strip().strip("|") for line in rows.strip().splitlines() if "---" not in line]
        table = [[cell.strip() for cell in line.split("|")] for line in lines]
        fill_in(page, table[1:]) if table[0] == ["Field", "Enter"] else type_readings(page, table)
    file = None
    for name in re.findall(r"\*\*(.+?)\*\*", words):
        file = download(page, name) if name.startswith("Download") else press(page, name)
        assert page.locator(".errorlist:visible").all_inner_texts() == [], step
    return file


def test_the_tutorial_leads_from_an_empty_laboratory_to_a_certificate(visit, chromium, server):
    # `visit` closes this context. A small window is quicker to draw.
    context = chromium.new_context(base_url=server.url, locale="en", viewport={"width": 1000, "height": 500})
    page = context.new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.goto(reverse("first-account", args=[first_start.key()]))
    *_, (name, pdf) = [follow(page, step) for step in STEPS]
    assert name == "PRACTICE-0001.pdf"
    text = pdf_text(pdf)
    for wording in ("Practice Laboratory (simulated)", "SIM-0001", "All readings are simulated", "0.1999033"):
        assert wording in text
