"""Saved mappings on their pages, and mappings over REST and on the command line."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from lxml import html

from calibrations.models import SavedMapping
from laboratory.models import AuditEntry
from tests.calibrations.files.previews import LAYOUTS
from tests.calibrations.files.test_preview import CRYPTIC, DOWN, UP
from tests.web import file, form_errors, problem_fields, submit
from tests.worksheets.tables import LINE

MAPPING = {
    "columns": [
        {"at": "A", "heading": "Qux", "role": "step"},
        {"at": "B", "heading": "Foo", "role": "reading", "series": 1, "direction": "up"},
        {"at": "C", "heading": "Wib", "role": "reading", "series": 1, "direction": "down"},
    ]
}
NEW = {"name": "Rig 2", "procedure": "dkd-r-3-3"}
BAD = [
    ('{"columns": [{"at": "A", "role": "step", "series": 0}]}', "columns.0.series"),
    ('{"colums": []}', "colums"),
    ('{"sheet": "\\u0000"}', "sheet"),
    ('{"columns": [', ""),
]


@pytest.fixture
def send(lab, api):
    client, url = api(lab.technician), f"/api/v1/runs/{lab.empty_run('C', method=LINE).pk}/files/"
    return lambda content, **fields: client.post(url, {"file": file(content), **fields}, format="multipart")


def test_a_mapping_is_imported_renamed_exported_and_deleted(page):
    url = page.post("/mappings/new/", NEW | {"file": file(json.dumps(MAPPING))}).url
    submit(page, f"{url}edit/", {"name": "Rig 3"})
    assert "Qux · Foo · Wib" in page.get("/mappings/?q=Rig+3").text
    shown = html.fromstring(page.get(url).text).xpath("//tbody/tr")
    assert " ".join(shown[-1].text_content().split()) == "C Wib Reading 1, decreasing"
    assert page.get(f"{url}mapping.json").json() == MAPPING
    page.post(f"{url}delete/", {"seen_version": 2})
    assert not SavedMapping.objects.exists()
    entries = AuditEntry.objects.filter(kind="savedmapping")
    assert [each.action for each in entries] == ["deleted", "changed", "created"]


def test_a_bad_mapping_is_refused_by_its_field(page, send):
    for text, field in BAD:
        assert problem_fields(send(CRYPTIC, mapping=text)) == [f"mapping.{field}".strip(".")]
    for text, field in [*BAD, ("{}", "columns")]:
        (message,) = form_errors(page.post("/mappings/new/", NEW | {"file": file(text)}))["file"]
        assert message.startswith(f"{field}: " if field else "This is not JSON")
    assert problem_fields(send(CRYPTIC, mapping="Rig 9")) == ["mapping"]


def test_rest_refuses_an_unclear_layout_with_a_mapping_that_can_be_sent_back(lab, api, send):
    unclear = CRYPTIC.replace("Wib", "Wib;Zed").replace("7\n", "7;0.4001\n").replace("9\n", "9;1.2001\n")
    refused = send(unclear)
    assert set(problem_fields(refused)) == {"mapping"}
    assert "in the field mapping" in refused.json()["problems"][-1]["message"]
    done = send(unclear, mapping=json.dumps(refused.json()["mapping"])).json()
    assert done["file"]["mapping"] == done["mapping"]
    assert [done["readings"]["cycles"][0][way] for way in ("up", "down")] == [UP, DOWN]


def test_rest_keeps_recognises_and_names_saved_mappings(lab, api, send):
    client = api(lab.technician)
    made = client.post("/api/v1/mappings/", NEW | {"mapping": MAPPING}, format="json").json()
    assert problem_fields(client.post("/api/v1/mappings/", NEW | {"mapping": MAPPING}, format="json")) == [
        "name"
    ]
    assert send(CRYPTIC).json()["recognised"] == "Rig 2"
    damaged = CRYPTIC.replace("1.2005", "1.2O05")
    assert problem_fields(send(damaged, mapping="Rig 2")) == ["file"]
    (gap,) = send(damaged, mapping="Rig 2", leave_empty=True, dry_run=True).json()["gaps"]
    assert (gap["field"], gap["cell"]) == ("readings.cycles.0.up.1", "B4")
    assert client.delete(f"/api/v1/mappings/{made['id']}/").status_code == 204
    assert client.get("/api/v1/mappings/").json()["results"] == []


def test_the_command_prints_a_mapping_that_it_then_takes(tmp_path):
    def evaluate(*flags):
        files = [LAYOUTS / "setup-dkd-a.json", "--readings", LAYOUTS / "steps-in-per-cent.csv"]
        call_command("evaluate", *files, "--json", *flags, stdout=(out := StringIO()), stderr=StringIO())
        return json.loads(out.getvalue())

    mapping = tmp_path / "mapping.json"
    with pytest.raises(
        CommandError, match=r"(?s)in per cent of the capacity.*add --mapping mapping\.json:"
    ) as refusal:
        evaluate()
    mapping.write_text(proposal := str(refusal.value).partition("mapping.json:\n")[2])
    assert sum('"at"' in line for line in proposal.splitlines()) == 7
    # X1, X3 and X5 at 10 kN, less their zeros: (0.40014 + 0.39998 + 0.40016)/3.
    step = evaluate("--mapping", mapping)["steps"][0]
    assert (step["force"], step["mean"]) == pytest.approx((10, 0.400093), abs=1e-6)

    mapping.write_text(BAD[0][0])
    with pytest.raises(CommandError, match=r"columns\.0\.series: Give a number of at least 1"):
        evaluate("--mapping", mapping)
