"""The laboratory of the last release with edition 1 of the rulings, restored and worked on."""

import re
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from lxml import html

from tests.lab import PASSWORD
from tests.operations.installation import Installation
from tests.outputs import csv_rows
from tests.processes import ROOT

pytestmark = [pytest.mark.services, pytest.mark.xdist_group("upgrade")]


class Pages:
    """The quality manager's pages."""

    def __init__(self, site):
        self.url, self.cookies = f"http://127.0.0.1:{site.port}", CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.get("/login/")
        self.post("/login/", username="quality-manager", password=PASSWORD)

    def get(self, path, data=None):
        with self.opener.open(self.url + path, data, timeout=90) as response:
            return response.read()

    def post(self, path, **fields):
        token = next(each.value for each in self.cookies if each.name == "csrftoken")
        return self.get(path, urlencode(fields | {"csrfmiddlewaretoken": token}).encode())

    def text(self, path):
        return " ".join(" ".join(html.fromstring(self.get(path).decode()).itertext()).split())


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """SIM-ISSUED, SIM-SUBMITTED and SIM-EVALUATED have the same readings, for increasing forces only.

    At 80 kN, ν = 4 · 0.2 · 0.25 % = 0.2 %, so 100 kN gains 2 · 0.2 %/3/√3 = 0.077 % in quadrature. With the
    zero error's 2 · 0.033 % and the machine's 0.03 %, W goes from about 0.07 % to 0.11 %.
    """
    site = Installation(tmp_path_factory.mktemp("upgraded"))
    try:
        site.manage("restore", ROOT / "tests/operations/backups/2026-12-24-edition-1.zip")
        site.start("web")
        site.pages = Pages(site)
        yield site
        site.manage("verify")
    finally:
        site.kill()


def calibration_of(site, serial):
    (calibration,) = site.call(f"calibrations/?search={serial}")["results"]
    budget = site.call(f"budgets/?run={calibration['runs'][0]}")["results"][0]
    return calibration, budget


def listed(site):
    headings, *rows = csv_rows(site.pages.get("/reassessments/?export=csv"))
    return {row[0]: dict(zip(headings, row, strict=True)) for row in rows}


def test_a_program_gets_the_stored_figures_again_from_a_stored_document(site):
    _calibration, budget = calibration_of(site, "SIM-ISSUED")
    again = site.call("evaluate/", budget["document"])
    assert again["steps"][-1]["expanded_pct"] == budget["result"]["steps"][-1]["expanded_pct"]
    assert site.call("laboratory/")["acknowledgement_required"] is False


def test_an_open_run_moves_to_edition_2_and_says_so(site):
    calibration, budget = calibration_of(site, "SIM-EVALUATED")
    assert budget["current"] is False
    for path in (f"/calibrations/{calibration['id']}/", f"/runs/{budget['run']}/"):
        assert "has moved to edition 2" in site.pages.text(path)
    result = site.call(f"runs/{budget['run']}/evaluate/", {})["result"]
    assert result["rulings"] == 2
    assert result["steps"][-1]["components_pct"]["hysteresis"] == pytest.approx(0.2 / 3 / 3**0.5, rel=0.02)


def test_one_under_review_keeps_its_figures_and_shows_what_edition_2_would_give(site):
    calibration, budget = calibration_of(site, "SIM-SUBMITTED")
    page = site.pages.text(f"/calibrations/{calibration['id']}/review/")
    assert re.search(r"Edition 2 would give a larger uncertainty.* 100 kN 0\.07\d 0\.11 kN", page)
    # The release did not see this slip of 1 %.
    assert "X2 at 40 kN" in page
    assert "outlier" not in {each["code"] for each in budget["result"]["findings"]}
    signed = {"version": calibration["version"], "password": PASSWORD}
    certificate = site.call(f"calibrations/{calibration['id']}/issue/", signed, user="quality-manager")
    assert site.finished(f"certificates/{certificate['id']}/")["budgets"] == [budget["id"]]
    assert listed(site)[certificate["number"]]["Largest change"].endswith("100\u00a0kN")


def test_the_quality_manager_finds_the_certificates_that_would_state_more_and_decides(site):
    calibration, _budget = calibration_of(site, "SIM-ISSUED")
    (key,) = calibration["certificates"]
    number, rows = site.call(f"certificates/{key}/")["number"], listed(site)
    assert "edition 1 of the rulings" in site.pages.text("/")
    assert (float(rows[number]["U stated"]), rows[number]["U now"]) == (pytest.approx(0.07, abs=0.01), "0.11")
    assert any("Stiffness" in row["Largest change"] for row in rows.values())
    # A cubic by the standard evaluation is the same in both editions.
    assert not any("SIM-1001" in row["Instrument"] for row in rows.values())

    site.pages.post(f"/certificates/{key}/reassess/", decision="The customer was told.")
    assert "The customer was told." in site.pages.text(f"/certificates/{key}/")
    site.pages.post("/reassessments/", decision="Without consequence.")
    decisions = {name: row["Decision"] for name, row in listed(site).items()}
    assert decisions == dict.fromkeys(rows, "Without consequence.") | {number: "The customer was told."}
    assert "edition 1 of the rulings" not in site.pages.text("/")
