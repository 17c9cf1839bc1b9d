"""A sinusoidal calibration from uploaded files to its certificate, with a real worker."""

import re

import pytest
from playwright.sync_api import expect

from certificates.models import Certificate
from certificates.verification import of_certificate
from labsite.demo import dynamic
from labsite.demo.dynamic import SHAKER
from labsite.demo.records import as_catman, as_csv
from tests.browser.steps import download, fill, press
from tests.lab import PASSWORD, wait_for
from tests.outputs import pdf_text

pytestmark = pytest.mark.browser


def upload(page, load, files):
    fill(page, {"load": load, "holds": "Time records, one frequency each"})
    listed = [{"name": name, "mimeType": "text/plain", "buffer": each} for name, each in files.items()]
    page.set_input_files("#id_files", listed)
    press(page, "Show the preview")
    expect(page.locator(".waiting", has_text=listed[-1]["name"])).to_be_visible()


def type_rows(page, name, rows):
    table = page.locator(f'.typed-table:has([name="{name}"])')
    for at, row in enumerate(rows, start=1):
        for column, text in enumerate(row):
            table.locator(f"tbody tr:nth-child({at}) input").nth(column).fill(text)


def test_from_uploaded_files_to_the_certificate(lab, worker, visit):
    dynamic.exciter(lab)
    transducer = lab.instrument(lab.instrument_type("D-2", 2), "D1", lab.works)
    calibration = dynamic.opened(lab, transducer, amplifier=None, customer_amplifier="Simulated amplifier")
    page = visit(lab.technician, f"/calibrations/{calibration.pk}/runs/new/")
    agreed = {"lowest_frequency": "50", "highest_frequency": "2000", "accelerations": "50"}
    fill(page, {f"method.agreement.{name}": value for name, value in agreed.items()})
    fill(page, {"mounting_parts": "M10 adapters", "method.random_standard_pct": "0,01"})
    page.get_by_label("The customer’s amplifier suits the set-up").check()
    type_rows(page, "method.loads", [("A", "2", "0.0001"), ("B", "8", "0.0001")])
    press(page, "Continue to the readings")

    press(page, "Add files")
    frequencies = (50, 1200, 2000)
    for load, mass, write in (("A · 2 kg", 2, as_catman), ("B · 8 kg", 8, as_csv)):
        records = {
            f"{mass}kg-{at}Hz.txt": write(SHAKER.record(mass, at, mass + at, scan_points=2))
            for at in frequencies
        }
        upload(page, load, records)
    expect(page.locator(".preview").first.locator("tbody td:first-child")).to_have_text(
        list(map(str, frequencies))
    )
    press(page, "Take over the ticked files")
    fill(page, {"temperature_min": "20.9", "temperature_max": "21.2"})
    press(page, "Evaluate")

    chart = page.get_by_alt_text("Sensitivity against frequency")
    expect(chart).to_be_visible()
    expect(chart).not_to_have_js_property("naturalWidth", 0)
    press(page, "Submit for review")
    page = visit(lab.manager, f"/calibrations/{calibration.pk}/review/")
    page.get_by_role("checkbox", name="There is no static calibration").check()
    page.fill("#id_password", PASSWORD)
    press(page, "Issue")
    wait_for((certificate := Certificate.objects.get()).job)
    text = pdf_text(download(page, "Download the certificate")[1])

    mass, expanded = map(
        float, re.search(r"Head mass (\S+) kg Its expanded uncertainty (\S+) kg", text).groups()
    )
    assert abs(mass - SHAKER.head_mass) <= expanded < 0.002
    p1, expanded = map(float, re.search(r" 8 2000 (\S+) (\S+)", text).groups())
    assert abs(p1 - SHAKER.static_sensitivity) <= expanded < 3e-6
    assert list(of_certificate(certificate)) == []
    assert len(certificate.content["runs"][0]["files"]) == 6
