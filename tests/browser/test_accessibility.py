import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.apriori.records import released

pytestmark = pytest.mark.browser


def test_axe_finds_nothing_serious_on_the_main_pages(lab, visit, blank_pdfs):
    submitted, draft = lab.measured_run("C"), lab.measured_run(dwell_seconds=10)
    budget = lab.evaluate(submitted)
    lab.submit(submitted.calibration)
    lab.evaluate(draft)
    limit = released(lab)
    paths = [
        "/",
        "/login/",
        "/account/",
        "/calibrations/",
        "/instruments/",
        "/instruments/new/",
        "/machines/new/",
        lab.reference.get_absolute_url(),
        lab.transducer.get_absolute_url(),
        f"/instruments/{lab.transducer.pk}/calibrate/",
        f"/runs/{draft.pk}/edit/",
        f"{lab.empty_run('B').get_absolute_url()}?check",
        draft.get_absolute_url(),
        draft.calibration.get_absolute_url(),
        submitted.get_absolute_url(),
        submitted.calibration.get_absolute_url(),
        f"/budgets/{budget.pk}/steps/0/",
        f"/calibrations/{submitted.calibration_id}/review/",
        f"/runs/{submitted.pk}/sources/",
        f"/instruments/{lab.transducer.pk}/plan/",
        limit.get_absolute_url(),
        limit.sample.get_absolute_url(),
        lab.issued().get_absolute_url(),
        "/certificates/",
        "/audit-trail/",
        "/manual/bench.md",
    ]
    page, found = visit(lab.manager), []
    for path in paths:
        assert page.goto(path).ok
        assert all(chip.bounding_box()["height"] < 30 for chip in page.locator(".chip:visible").all()), path
        found += [
            (path, violation["id"], violation["nodes"][0]["html"])
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    assert found == []
