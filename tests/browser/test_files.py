"""A German workbook, from the upload to the result."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.steps import download, press
from tests.worksheets.tables import BODY, READINGS, grid, workbook
from worksheets import MAX_BYTES

pytestmark = pytest.mark.browser


def test_a_german_workbook_goes_through_preview_and_confirmation_to_the_result(lab, visit):
    series = ["Reihe 1", "Reihe 2", "Reihe 3", "Reihe 4 abwärts", "Reihe 5", "Reihe 6 abwärts"]
    rows = [
        ["Kalibrierprotokoll Kraftaufnehmer (simuliert)"],
        ["Ablauf A, Druckkraft"],
        [],
        ["Kraft", *series],
        ["kN", *["mV/V"] * 6],
        *([cell.replace(".", ",") for cell in row] for row in grid(BODY)),
    ]
    content, run = workbook(Vorjahr=rows, Messwerte=rows), lab.empty_run()
    page = visit(lab.technician, run.get_absolute_url())
    press(page, "Readings from a file")

    field, file = page.locator("#id_file"), {"name": "Prüfung.xlsx", "mimeType": "application/octet-stream"}
    field.set_input_files(file | {"buffer": bytes(MAX_BYTES + 1)})
    expect(field).to_have_js_property("validationMessage", "A file can have at most 10 MB.")
    field.set_input_files(file | {"buffer": content})
    press(page, "Show the preview")
    expect(page.get_by_text("More than one sheet holds readings")).to_be_visible()

    # From here on by keyboard. Each change redraws the preview, and the focus stays.
    table, role = page.get_by_label("Table", exact=True), page.get_by_label("Role of G")
    table.press("ArrowDown")
    expect(page.get_by_text("More than one sheet holds readings")).to_be_hidden()
    expect(table).to_be_focused()
    expect(page.get_by_role("cell", name="−0.39228")).to_contain_text("B7")
    expect(page.get_by_text("The decimal sign is a comma.")).to_be_visible()
    role.focus()
    top, chosen = role.bounding_box()["y"], role.evaluate("select => select.selectedIndex")
    page.keyboard.press("Home")
    expect(page.get_by_text("These readings stay empty")).to_be_visible()
    expect(role).to_be_focused()
    assert role.bounding_box()["y"] == pytest.approx(top, abs=1)
    violations = Axe().run(page).response["violations"]
    assert [each for each in violations if each["impact"] in ("serious", "critical")] == []
    for _option in range(chosen):
        page.keyboard.press("ArrowDown")
    expect(page.get_by_text("These readings stay empty")).to_be_hidden()
    page.get_by_role("link", name="Skip to the next step").press("Enter")
    page.keyboard.press("Tab")
    expect(page.get_by_label("Save this mapping as")).to_be_focused()
    page.keyboard.type("Protokoll")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.get_by_text("The mapping was saved as “Protokoll”.")).to_be_visible()

    expect(page.get_by_label("X1 at 8 kN", exact=True)).to_have_value("-1.59260")
    run.refresh_from_db()
    assert run.readings == READINGS
    page.get_by_text("Original files").click()
    assert download(page, "Prüfung.xlsx") == ("Prüfung.xlsx", content)

    press(page, "Evaluate")
    # The mean at 2 kN: −(0.40027 + 0.40009 + 0.40002)/3 = −0.400127.
    expect(page.get_by_role("cell", name="−0.4001").first).to_be_visible()
