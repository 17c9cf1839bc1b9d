import pytest
from playwright.sync_api import expect

from tests.apriori.records import data_sheet, full_calibration
from tests.browser.steps import expect_charts, fill, press

pytestmark = pytest.mark.browser


def test_from_specimens_to_a_released_limit_the_planner_and_a_run(lab, visit, blank_pdfs):
    for serial in ("01", "02"):
        full_calibration(lab, serial)
    data_sheet(lab, "repeatability", 0.01)
    page = visit(lab.technician, lab.kind.get_absolute_url())
    press(page, "New type sample")
    page.select_option("#id_machine", str(lab.reference.pk))
    page.select_option("#id_direction", "compression")
    fill(page, {"forces": "20 40 60 80 100"})
    press(page, "Save")
    for _offer in range(2):
        with page.expect_navigation():
            page.get_by_role("button", name="Take it in").first.click()
    press(page, "Add a specimen")
    fill(page, {"serial": "007", "origin": "Old workbook", "reproducibility_pct": "0,01; 0,01; 0,01; 0,01"})
    press(page, "Save")
    expect(page.locator(".refused")).to_contain_text("Reproducibility")
    fill(page, {"reproducibility_pct": "0,01; 0,01; 0,01; 0,01; 0,01"})
    press(page, "Save")
    press(page, "Derive the limits")
    expect(page.get_by_text("Runs can use it once a quality manager has released it.")).to_be_visible()

    manager = visit(lab.manager, page.url)
    expect_charts(manager)
    manager.select_option("#id_kind", "of_reading")
    manager.once("dialog", lambda dialog: dialog.accept())
    press(manager, "Release the limit")
    expect(manager.locator("h1")).to_contain_text("v1 Released")
    expect(manager.locator(".tiles")).to_contain_text("0.04303 %")  # 4.303 · 0.01 %

    page.goto(lab.transducer.get_absolute_url())
    press(page, "Plan a calibration")
    fill(page, {"target_pct": "0,2"})
    press(page, "Compare the sequences")
    expect(page.locator(".notice.success")).to_have_text("Sequence C is the quickest that meets the target.")
    expect(page.get_by_text("Another instrument of this type").first).to_be_visible()
    expect(page.get_by_role("row", name="D: one position")).to_contain_text("Not possible")

    page.goto(f"/calibrations/{lab.open(lab.transducer, 0).pk}/runs/new/")
    page.select_option("#id_machine", str(lab.reference.pk))
    page.select_option("#id_direction", "compression")
    page.get_by_label("Sequence", exact=False).first.select_option("C")
    fill(page, {"resolution": "0.00001"})
    press(page, "Continue to the readings")
    expect(page.get_by_label("wrot v1")).to_be_checked()
    press(page, "Continue to the readings")
    expect(page.locator("#sheet")).to_be_visible()
    expect(page.get_by_text("The set-up needs this")).to_be_hidden()
