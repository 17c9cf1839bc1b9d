from hashlib import sha256

import pytest
from playwright.sync_api import expect

from certificates.models import CertificateFile
from tests.browser.steps import download, expect_charts, fill, press
from tests.lab import PASSWORD, case
from tests.outputs import pdf_text

pytestmark = [pytest.mark.browser, pytest.mark.main_job]


def test_from_login_to_the_downloaded_certificate(lab, visit):
    annex_a = case("dkd-published-readings")["input"]
    page = visit(lab.technician)
    press(page, "Instruments")
    press(page, "New instrument")
    fill(page, {"serial": "007-A"})
    press(page, "New customer")
    fill(page, {"name": "Test customer", "address": "4 Test Road\n11111 Test Town"})
    press(page, "Save")
    press(page, "New instrument type")
    fill(
        page,
        {
            "manufacturer": "Test maker",
            "designation": "Z20",
            "nominal_force": "20",
            "temperature_coefficient_pct_per_k": "0,01",
        },
    )
    press(page, "Save")
    press(page, "Save")
    expect(page.locator("h1")).to_have_text("Test maker Z20, 20 kN · 007-A")

    press(page, "New calibration")
    fill(
        page,
        {
            "order_number": "A-17",
            "inspection": "Fit for calibration",
            "customer_amplifier": "Customer’s amplifier 12",
            "excitation": "DC voltage",
            "excitation_volts": "10",
            "wiring": "6-wire",
            "cable_length_m": "3",
            "filter": "1 Hz Bessel",
        },
    )
    press(page, "Continue to the set-up")
    fill(
        page,
        {
            "direction": "Compression",
            "machine": str(lab.deadweight),
            "forces": " ".join(map(str, annex_a["forces"])),
            "resolution": "a hundred-thousandth",
            "mounting_parts": "Thrust piece",
            "mounting_position": "Cable to the front",
        },
    )
    expect(page.get_by_text("A priori reproducibility")).to_be_hidden()
    press(page, "Continue to the readings")
    expect(page.locator(".refused")).to_contain_text("“a hundred-thousandth” is not a number.")
    expect(page.locator("#id_mounting_parts")).to_have_value("Thrust piece")
    fill(page, {"resolution": "0.00001"})
    press(page, "Continue to the readings")

    fill(page, {"zero_signal": "0.01200", "zero_signal_position": "upright", "temperature_min": "19.75"})
    page.get_by_label("X1, zero before").focus()
    for cycle in annex_a["cycles"]:
        for reading in [cycle["zero"], *cycle["up"], *cycle.get("down", [None])[-2::-1], cycle["zero_after"]]:
            page.keyboard.insert_text(f"{reading:.5f}")
            page.keyboard.press("Enter")
    press(page, "Evaluate")
    expect(page.locator("#id_temperature_max")).to_have_attribute("aria-invalid", "true")
    fill(page, {"temperature_max": "20.25"})
    press(page, "Evaluate")

    # EURAMET cg-4, Annex A, prints this mean deflection at 20 kN.
    expect(page.locator(".figures tbody tr").nth(9)).to_contain_text("2.00201")
    expect_charts(page)
    page.get_by_role("link", name="2", exact=True).first.click()
    expect(page.locator("h1")).to_have_text("Budget at 2 kN")
    # b′ = 0.00004 / 0.20011 = 0.01999 %, and over √3 that is 0.01154 %.
    expect(page.get_by_role("row", name="Repeatability")).to_contain_text("0.01999√30.01154")
    page.go_back()
    press(page, "Submit for review")

    manager = visit(lab.manager)
    press(manager, "007-A")
    press(manager, "Open the review")
    manager.get_by_text("Return it with a reason").click()
    fill(manager, {"reason": "The humidity is missing."})
    press(manager, "Return to the technician")

    page.goto("/")
    expect(page.locator("h2").first).to_have_text("Returned to you")
    press(page, "007-A")
    expect(page.locator(".notice.warning")).to_contain_text("The humidity is missing.")
    press(page, "Readings")
    fill(page, {"humidity_pct": "41"})
    press(page, "Continue later")
    press(page, "Submit for review")

    manager.reload()
    press(manager, "Open the review")
    expect(manager.locator(".changes")).to_have_text("Relative humidity in %: – → 41")
    expect(manager.locator("iframe.draft")).to_be_visible()
    fill(manager, {"password": PASSWORD})
    press(manager, "Issue the certificate")
    number, (name, pdf) = f"DEMO-{lab.today.year}-0001", download(manager, "Download the certificate")
    assert name == f"{number}.pdf"
    assert sha256(pdf).hexdigest() == CertificateFile.objects.get(kind="pdf").sha256
    text = pdf_text(pdf)
    for expected in (
        number,
        "007-A",
        "Test customer",
        "2.00201",
        "Relative humidity 41 %",
        "End of the calibration",
    ):
        assert expected in text
    assert "DRAFT" not in text.upper()
