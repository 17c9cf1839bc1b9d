import io

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.test_main_job import press

pytestmark = pytest.mark.browser


def test_marks_print_one_to_a_label_and_their_code_leads_to_the_check_page(lab, visit, chromium, live_server):
    chain = {"amplifier": None, "customer_amplifier": "Indicator 7"}
    certificate = lab.issued(calibration=lab.open(lab.transducer, 0, **chain))
    page = visit(lab.technician, certificate.get_absolute_url(), device_scale_factor=3)
    expect(page.get_by_text("Checked just now")).to_be_visible()
    press(page, "Calibration marks")
    labels = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert [[round(side / 72 * 25.4) for side in label.mediabox[2:]] for label in labels] == [[50, 25]] * 2
    assert all(f"{lab.today:%Y-%m}" in label.extract_text() for label in labels)

    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.locator(".mark").first.screenshot())))
    customer = chromium.new_page(locale="en")
    customer.goto(code.text.replace("http://127.0.0.1:8000", live_server.url))
    expect(customer.locator(".notice.success")).to_contain_text("Valid.")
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
