import io
from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect
from pypdf import PdfReader

from calibrations.models import Customer
from tests.browser.steps import log_in, press
from tests.outputs import qr_text

pytestmark = pytest.mark.browser


def test_marks_print_one_to_a_label_and_their_code_leads_to_the_check_page(
    lab, visit, chromium, live_server, blank_pdfs
):
    chain = {"amplifier": None, "customer_amplifier": "Indicator 7"}
    certificate = lab.issued(calibration=lab.open(lab.transducer, 0, **chain))
    page = visit(lab.technician, certificate.get_absolute_url(), device_scale_factor=3)
    expect(page.get_by_text("Checked just now")).to_be_visible()
    press(page, "Calibration marks")
    labels = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert [[round(side / 72 * 25.4) for side in label.mediabox[2:]] for label in labels] == [[50, 25]] * 2
    assert all(f"{lab.today:%Y-%m}" in label.extract_text() for label in labels)

    address = qr_text(page.locator(".mark").first.screenshot())
    customer = chromium.new_page(locale="en")
    customer.goto(address.replace("http://127.0.0.1:8000", live_server.url))
    expect(customer.locator(".notice")).to_contain_text("Valid.")
    pdf = bytes(certificate.files.get(kind="pdf").content)
    customer.set_input_files("#id_file", {"name": "a.pdf", "mimeType": "application/pdf", "buffer": pdf})
    press(customer, "Check the file")
    expect(customer.get_by_role("status")).to_contain_text("is the PDF that was issued")


def test_the_api_can_be_browsed_under_the_content_security_policy(lab, visit):
    page = visit(lab.reader, "/api/v1/")
    page.get_by_text("/api/v1/amplifiers/", exact=True).first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(lab.amplifier.name)


def test_a_form_keeps_what_was_typed_through_an_expired_login_and_a_silent_server(lab, visit):
    page = visit(lab.technician, "/customers/new/")
    page.fill("#id_name", "Example Mills (simulated)")
    page.fill("#id_address", "4 Example Way")
    page.clock.set_system_time(datetime.now(UTC) + timedelta(hours=1))

    page.route("**/logged-in/", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The server does not answer")).to_be_visible()

    Session.objects.all().delete()
    page.get_by_role("button", name="Save").click()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Log in again in a new tab").click()
    log_in(opened.value, lab.technician)
    press(page, "Save")
    assert Customer.objects.get(name="Example Mills (simulated)").address == "4 Example Way"


def test_a_form_asks_before_it_is_left_half_filled_in(lab, visit):
    page = visit(lab.technician, f"/machines/{lab.deadweight.pk}/machine-comparison/new/")
    page.on("dialog", lambda dialog: dialog.dismiss())
    cell = page.get_by_label("Row 1, Force")
    cell.click()
    page.keyboard.type("10")
    for way_out in ("Cancel", "Log out"):
        with page.expect_event("dialog") as asked:
            page.get_by_text(way_out, exact=True).click(no_wait_after=True)
        assert asked.value.type == "beforeunload"
        expect(cell).to_have_value("10")


def test_every_field_of_a_form_can_be_reached_with_the_mouse(lab, visit):
    page = visit(lab.manager)
    study = f"/machines/{lab.deadweight.pk}/machine-comparison/new/"
    for path in ("/machines/new/", "/instruments/new/", "/standards/own/new/", study):
        page.goto(path)
        fields = page.locator("main form :is(input, select, textarea):visible").all()
        assert fields
        for field in fields:
            field.click(trial=True, timeout=20_000)
