import pytest
from playwright.sync_api import expect

from tests.browser.steps import expect_charts, fill, press
from tests.lab import PASSWORD

pytestmark = pytest.mark.browser


def test_a_slip_is_marked_answered_returned_and_corrected(lab, visit):
    run = lab.measured_run()
    right = run.readings["cycles"][2]["up"][2]
    page = visit(lab.technician, run.get_absolute_url())
    cell = page.get_by_label("X3 at 60 kN")
    cell.fill(f"{float(right) * 1.01:.5f}")
    cell.press("Enter")
    expect(cell).to_have_class("suspect")
    page.get_by_role("button", name="Keep it with a reason").click()
    page.get_by_label("Why is it right?").fill("The display showed it.")
    page.keyboard.press("Enter")
    expect(cell).to_have_class("kept")
    press(page, "Evaluate")
    press(page, "Submit for review")

    manager = visit(lab.manager, f"{run.calibration.get_absolute_url()}review/")
    expect_charts(manager)
    expect(manager.locator("iframe.draft")).to_be_visible()
    fill(manager, {"password": PASSWORD})
    press(manager, "Issue the certificate")
    expect(manager.get_by_role("group").get_by_role("alert")).to_contain_text(
        "This warning has not been accepted."
    )
    expect(manager.get_by_role("checkbox", name="The display showed it.")).not_to_be_checked()
    expect(manager.get_by_role("checkbox")).to_be_focused()
    expect(manager.locator("iframe.draft")).to_be_visible()
    manager.get_by_text("Return it with a reason").click()
    fill(manager, {"reason": "Compare it with the printout."})
    press(manager, "Return to the technician")

    page.reload()
    press(page, "X3 at 60 kN")
    expect(cell).to_be_focused()
    cell.fill(right)
    cell.press("Enter")
    expect(page.locator("#marks li")).to_have_count(0)
