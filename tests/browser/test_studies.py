import pytest
from playwright.sync_api import expect

from tests.browser.steps import download, expect_charts, fill, press
from tests.outputs import pdf_text
from tests.studies.records import TK, certificate, coefficient

pytestmark = pytest.mark.browser


def test_from_a_certificate_to_an_exported_study(lab, visit, blank_pdfs):
    coefficient(lab, valid_to=30)
    issued = certificate(lab)
    page = visit(lab.technician, issued.get_absolute_url())
    press(page, "New study")
    result = page.locator("#result")
    result.get_by_role("link", name="Reading in mV/V").click()
    page.keyboard.type("1,0015")
    expect(result).to_contain_text("Temperature: Its value in use is not given")

    # 15 K above the certificate's 21 °C, at 0.1 % per 10 K.
    page.get_by_label("Temperature in use: Value").fill("36")
    expect(result).to_contain_text("F = (50.000 ±")
    expect(result).to_contain_text("reaches 36 °C, beyond the coefficient’s limit of 30 °C")
    switch = page.get_by_role("checkbox", name="Temperature on sensitivity")
    switch.uncheck()
    expect(result).to_contain_text("F = (50.075 ±")
    switch.check()
    fill(page, {f"{TK}.standard_pct": "0.2", "title": "Press in hall 2"})
    expect(page.locator("#variances tbody tr").first).to_contain_text("Temperature on sensitivity")
    expect(page.get_by_text("Data sheet 7")).to_be_hidden()

    page.route("**/studies/new/*", lambda route: route.abort())
    fill(page, {"note": "Lost"})
    expect(page.locator("#live")).to_be_hidden()
    page.unroute("**/studies/new/*")
    fill(page, {"note": ""})
    expect(page.locator("#live")).to_be_visible()

    press(page, "Save the study")
    press(page, "Run the Monte Carlo check")
    expect(page.locator("#monte-carlo")).to_contain_text("k = 2 holds")
    expect_charts(page)
    text = pdf_text(download(page, "Download the PDF")[1])
    for wording in ("Press in hall 2", issued.number, "(50.00 ± 0.30) kN", "k = 2 holds"):
        assert wording in text
