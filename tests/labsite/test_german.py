import json
import re
from zipfile import ZipFile

import pytest
from django.utils.translation import gettext, override

from tests.lab import ROOT, case, method
from tests.operations.installation import BACKUPS
from tests.outputs import pdf_pages
from tests.processes import python, succeeded
from tests.web import autosave

GERMAN = {"Accept-Language": "de"}


def test_every_text_has_its_translation():
    assert "texts are translated" in succeeded(python("scripts/translations", "--check"))


def test_no_template_holds_english_outside_a_translation():
    found = {}
    for path in [*ROOT.glob("templates/**/*.html"), *ROOT.glob("procedures/**/*.html")]:
        text = re.sub(
            r"{% blocktranslate.*?endblocktranslate %}|{% block width %}.*?endblock %}"
            r"|{%.*?%}|{{.*?}}|{#.*?#}",
            " ",
            path.read_text(),
            flags=re.S,
        )
        shown = re.sub(r"<[^>]*>|&\w+;", " ", text) + " ".join(
            re.findall(r'(?:aria-label|placeholder|alt|title)="([^"]*)', text)
        )
        if words := set(re.findall(r"[A-Z]?[a-z]{3,}", shown)) - {"Forcelab", "English", "Deutsch"}:
            found[path.name] = words
    assert found == {}


def test_the_terms_are_the_guidelines_own():
    terms = {
        "Sequence": "Ablauf",
        "Mounting position": "Einbaustellung",
        "Reproducibility": "Vergleichspräzision",
        "Repeatability": "Wiederholpräzision",
        "Hysteresis": "Umkehrspanne",
        "Transmission coefficient": "Übertragungskoeffizient",
        "Deviation margin": "Abweichungsspanne",
        "Single-figure indication": "Einwertangabe",
    }
    with override("de"):
        assert {english: gettext(english) for english in terms} == terms


def test_pages_findings_and_errors_are_german(lab, browse):
    run, client = lab.measured_run(temperature_min=17.5, temperature_max=18), browse(lab.technician)
    lab.evaluate(run)
    client.post("/language/", {"language": "de"})
    assert (
        "Die Temperatur von 17,5 °C bis 18 °C liegt außerhalb"
        in client.get(run.calibration.get_absolute_url()).text
    )
    assert 'value="0,01250"' in client.get(run.get_absolute_url()).text
    saved = autosave(client, run, {"humidity_pct": "x"})
    assert saved.json()["errors"] == {"humidity_pct": "„x“ ist keine Zahl."}


def test_the_api_never_localises_a_number(lab, api):
    run, client = lab.measured_run(), api(lab.technician)
    assert (
        client.get(f"/api/v1/runs/{run.pk}/", headers=GERMAN).json()
        == client.get(f"/api/v1/runs/{run.pk}/").json()
    )
    refusal = client.post("/api/v1/evaluate/", case("dkd-refused-missing-as-zero")["input"], headers=GERMAN)
    assert re.search(r"\d\.\d", refusal.json()["problems"][0]["message"])


@pytest.mark.slow
@pytest.mark.parametrize("language", ["de", "de+en"])
def test_a_german_certificate_has_the_comma_throughout(lab, language):
    calibration = lab.open(
        lab.transducer, 0, certificate_language=language, filter="Bessel", justification="Kurz."
    )
    conformity = {
        "rule": "non_binary",
        "limit_pct": 0.5,
        "guard_factor": 0.8,
        "nominal_sensitivity": 0.02,
        "origin": "X",
    }
    lab.measured_run("C", calibration, method=method("C", conformity=conformity), dwell_seconds=12.5)
    pages = pdf_pages(lab.rendered(lab.issue(calibration)))
    text = " ".join(pages)
    for wording in (
        "Kalibrierschein",
        "Abgelesen wurde 12,5 s",
        "20,8 °C",
        "Einwertangabe",
        "Varianzanteil",
        "Seite 2 von",
    ):
        assert wording in text
    assert ("Readings were taken 12,5 s" in text) == ("Page 2 of" in text) == (language == "de+en")
    assert re.findall(r"\d+\.\d+", re.sub(r"Forcelab [\d.]+|(Abschnitt|section) [\d.]+", "", text)) == []
    assert "Freigegeben von" in pages[0]


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_finding_that_a_release_stored_still_has_its_translation(backup):
    """A result keeps a finding's English words, so rewording one takes the German from old records."""
    with ZipFile(backup) as archive:
        rows = "".join(archive.read(name).decode() for name in archive.namelist())
    stored = {json.loads(each) for each in re.findall(r'"template": ("(?:[^"\\]|\\.)*")', rows)}
    with override("de"):
        assert stored
        assert [each for each in stored if gettext(each) == each] == []
