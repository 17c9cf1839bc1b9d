"""The editor and the other pages, without a browser."""

import pytest
from lxml import html
from pytest import approx  # noqa: PT013

from studies.models import EffectCoefficient, Study
from tests.forcemath.documents import CASES, changed
from tests.studies.records import TK, certificate, checked, saved
from tests.web import form_errors, form_values

LIVE = {"HX-Request": "true"}
TYPED = {
    "title": "Press",
    "force_unit": "MN",
    "steps.force": "1",
    "steps.deflection": "2,0",
    "steps.expanded_pct": "0.5",
    "reading": "2.003",
    "conditions.temperature.calibration.value": "20",
    "conditions.temperature.use.value": "35",
    TK: "on",
    f"{TK}.value_pct": "0.1",
    f"{TK}.standard_pct": "0.02",
    f"{TK}.per": "10 K",
    f"{TK}.of": "reading",
}


def text(response):
    return " ".join(html.fromstring(response.text).text_content().split())


def test_typed_values_are_answered_at_once_and_stored_only_when_saved(lab, browse):
    client, url = browse(lab.technician), "/studies/new/"
    values = form_values(client.get(url)) | TYPED
    assert "(1.0000 ± 0.0050) MN" in text(client.post(url, values, headers=LIVE))
    for changes, wording in (
        ({f"{TK}.per": ""}, "Temperature on sensitivity · For a change: This value is missing."),
        ({"steps.deflection": "1 2"}, "Their deflections: Give one value for each of the 1 force steps"),
        ({"steps.force": "2 1", "steps.deflection": "1 2"}, "Calibrated forces: The forces must ascend."),
        ({"terms.drift": "on"}, "Drift since calibration · Or a limit, ± %: Give either a limit"),
        (
            {"conditions.humidity.use.spread": "2"},
            "Relative humidity in use · Value in %: This value is missing.",
        ),
        ({"reading": "two"}, "Reading: “two” is not a number."),
    ):
        assert wording in text(client.post(url, values | changes, headers=LIVE))
    assert "Nothing was saved" in client.post(url, values | {"reading": "-2"}).text
    assert not Study.objects.exists()
    assert client.post(url, values).url == Study.objects.get().get_absolute_url()
    assert Study.objects.get().result["standard"] == approx(0.00252, abs=5e-6)
    assert "(1.0000 ± 0.0050) MN" in text(browse(lab.reader).get("/studies/?q=press"))
    assert "(1.0000 ± 0.0050) MN" in client.get("/studies/?export=csv").text
    assert browse(lab.reader).post(url, values, headers=LIVE).status_code == 403


@pytest.mark.parametrize("language", ["en", "de"])
def test_saving_the_form_untouched_loses_nothing(lab, browse, language):
    steps = [
        {"force": f, "deflection": f / 50, "expanded_pct": 0.06, "hysteresis_pct": 0.09}
        for f in (25, 50, 100)
    ]
    line = {"slope": 0.0004, "intercept": 0.01}
    changes = {
        "calibration": {"steps": steps, "polynomial": [1e-5, 0.02, 1.5e-9], "uncertainty_line": line},
        "calibration.steps.2.hysteresis_pct": None,
        "zero": 0.001,
        "conditions.temperature.use.standard": 0.5,
        "conditions.temperature.tare.half_width": 1.5,
        f"{TK}.valid_to": 30,
        "terms.indicator": {"value_pct": 0.02, "standard_pct": 0.005, "corrected": False, "source": "Test 3"},
        "terms.end_loading": {"limit_pct": 0.1},
        "switched_off": ["end_loading"],
    }
    study, client = saved(lab, changed(CASES["in-use-data-sheet"]["input"], changes)), browse(lab.technician)
    client.post("/language/", {"language": language})
    check, url = checked(lab, study=study), f"/studies/{study.pk}/edit/"
    values = form_values(client.get(url))
    assert client.post(url, values).status_code == 302
    check.refresh_from_db()
    assert (check.study.version, check.study.result, check.current) == (2, study.result, True)
    assert client.post(url, values | {"title": "Stale tab"}).status_code == 200
    assert Study.objects.get().title == "Press"


def test_a_certificate_offers_each_run_and_what_is_cleared_stays_cleared(lab, browse):
    issued, client = certificate(lab, as_found=2.02, as_left=2.0), browse(lab.technician)
    links = html.fromstring(client.get(issued.get_absolute_url()).text).xpath(
        "//a[contains(@href, '/studies/new')]"
    )
    assert len(links) == 2
    url = links[1].get("href")
    values = form_values(client.get(url)) | {"reading": "1", "resolution": "", f"{TK}.limit_pct": ""}
    del values[TK]
    client.post(url, values)
    study = issued.studies.get()
    assert (study.stage, study.result["force"]) == ("as_left", approx(50, abs=1e-3))
    assert (study.document["effects"], study.document["resolution"]) == ({}, None)
    for query in ("certificate=x", f"certificate={issued.pk}&direction=tension"):
        assert client.get(f"/studies/new/?{query}").status_code == 404
    assert client.post(f"/studies/{study.pk}/delete/", {"seen_version": 1}).url == "/studies/"


def test_a_coefficient_is_kept_on_its_type(lab, browse):
    client = browse(lab.technician)
    url = f"/instrument-types/{lab.kind.pk}/effect-coefficients/new/?effect=pressure_zero"
    values = {"limit_pct": "0,015", "of": "full_scale", "per": "kPa", "source": "Data sheet 7"}
    assert form_errors(client.post(url, values | {"per": "K"})).keys() == {"per"}
    assert client.post(url, values).status_code == 302
    assert "already has a coefficient" in client.post(url, values).text
    assert "± 0.015 % of full scale per kPa" in text(client.get(lab.kind.get_absolute_url()))
    record = EffectCoefficient.objects.get()
    client.post(f"/effect-coefficients/{record.pk}/edit/", values | {"limit_pct": "0.02", "seen_version": 1})
    assert EffectCoefficient.objects.get().limit_pct == 0.02
    client.post(f"/effect-coefficients/{record.pk}/delete/", {"seen_version": 2})
    assert not EffectCoefficient.objects.exists()
