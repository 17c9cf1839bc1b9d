"""One workbook fills several runs."""

from hashlib import sha256
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from calibrations.models import ReadingsFile, Run
from calibrations.services.runs import save_run
from imports.matching import matches, named_serials
from tests.imports.workbooks import TABLE, sheet_of, simulated, table, text_of, xlsx
from tests.web import file, form_values, problem_fields
from worksheets.finding import find_tables

TENSION, COMPRESSION = "tension", "compression"


def blocks(*titles):
    rows = [row for seed, title in enumerate(titles) for row in ([title], *table(simulated(seed)), [])]
    return text_of(rows)


def top_reading(run):
    return float(Run.objects.get(pk=run.pk).readings["cycles"][0]["up"][-1] or 0)


def expected(seed):
    return float(simulated(seed)["cycles"][0]["up"][-1])


@pytest.mark.slow
def test_two_blocks_fill_both_directions_together(lab, browse):
    client, run, content = browse(lab.technician), lab.empty_run(), blocks("Zug", "Druck")
    page = client.post(f"/calibrations/{run.calibration_id}/workbooks/new/", {"file": file(content)}).url
    values = form_values(client.get(page))
    assert (values["run-0"], values["run-1"]) == ("", str(run.pk))
    values = form_values(client.post(page, values | {"add": 0}))
    tension = Run.objects.get(direction="tension")
    assert "chosen for another table too" in client.post(page, values | {"run-0": run.pk}).text

    save_run(lab.technician, run)
    stale = client.post(page, values | {"take_over": ""})
    assert "A run has changed since the preview" in stale.text
    assert not ReadingsFile.objects.exists()
    assert client.post(page, form_values(stale) | {"take_over": ""}).url == run.calibration.get_absolute_url()
    assert [top_reading(tension), top_reading(run)] == [expected(0), expected(1)]
    kept = [(each.sha256, each.mapping["columns"][0]["role"]) for each in ReadingsFile.objects.all()]
    assert kept == [(sha256(content).hexdigest(), "step")] * 2


@pytest.mark.slow
def test_a_damaged_table_holds_up_all_and_leads_to_its_preview(lab, browse):
    client, run = browse(lab.technician), lab.empty_run()
    other = lab.empty_run(calibration=lab.open(lab.instrument(lab.kind, "A-77", lab.works), 0))
    damaged = table(simulated(1))
    damaged[3][2] = "broken"
    content = xlsx({"SN 0042": table(simulated(0)), "A-77": damaged, "0099": table(simulated(2))})
    page = client.post("/workbooks/new/", {"file": file(content, "day.xlsx")}).url
    shown = client.get(page)
    values = form_values(shown)
    assert [values[f"run-{at}"] for at in range(3)] == [str(run.pk), str(other.pk), ""]
    assert "A-77!C4" in client.post(page, values | {"take_over": ""}).text
    assert top_reading(run) == 0
    state = {"mapping_state": shown.context["rows"][1]["state"]}
    preview = client.post(f"{page}?open=1", values | state, follow=True)
    assert (preview.context["run"], preview.context["editor"].sheet.name) == (other, "A-77")


@pytest.mark.slow
def test_rest_takes_the_proposed_runs_or_those_named(lab, api):
    rest, run = api(lab.technician), lab.empty_run()
    other = lab.measured_run(calibration=lab.open(lab.instrument(lab.kind, "0077", lab.works), 0))

    def send(**fields):
        sent = {"file": file(blocks("S/N 0042", "S/N 0077", "S/N 5")), **fields}
        return rest.post("/api/v1/workbooks/", sent, format="multipart")

    tables = send(dry_run=True).json()["tables"]
    assert [(each["run"], bool(each["changes"])) for each in tables] == [
        (run.pk, False),
        (other.pk, True),
        (None, False),
    ]
    assert problem_fields(send()) == ["runs.2"]
    assert problem_fields(send(runs=[run.pk])) == ["runs"]
    assert problem_fields(send(runs=[run.pk, other.pk, "skip"], calibration=run.calibration_id)) == ["runs.1"]
    assert send(runs=[run.pk, f"{other.pk}:9", "skip"]).status_code == 412
    assert top_reading(run) == 0
    done = send(runs=[f"{run.pk}:1", other.pk, "skip"])
    assert (done.status_code, [each["version"] for each in done.json()["tables"]]) == (201, [2, 2, None])
    assert [top_reading(run), top_reading(other)] == [expected(0), expected(1)]


def test_a_refusal_of_the_last_run_leaves_the_first_unchanged(lab, api):
    run = lab.empty_run(direction="tension")
    readings = simulated(3) | {"forces": ["10", "40", "60", "80", "100"]}
    lab.empty_run(calibration=run.calibration, readings=readings)
    sent = {"file": file(blocks("Tension", "Compression")), "calibration": run.calibration_id}
    assert problem_fields(api(lab.technician).post("/api/v1/workbooks/", sent, format="multipart")) == [
        "discard"
    ]
    assert (top_reading(run), ReadingsFile.objects.count()) == (0, 0)


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Cover": ["S/N 0042"], "Zug": [TABLE], "Druck": [TABLE]}, [TENSION, COMPRESSION]),
        ({"Cover": ["S/N 0099"], "Zug": [TABLE], "Druck": [TABLE]}, [None, None]),
        ({"5001 Zug": [TABLE]}, [None]),
        ({"0042": ["Serial no. 0099", "Tension", TABLE]}, [None]),
        ({"A": ["Werk-Nr. M-7", "Zug", TABLE]}, [None]),
        ({"A": ["S/N 0042", "Tension", TABLE, "Compression, 100 kN", TABLE]}, [TENSION, COMPRESSION]),
        ({"A": ["S/N 0042", "Tension", TABLE, "S/N ABC", "Compression", TABLE]}, [TENSION, None]),
        ({"A": ["Tension", TABLE, "S/N 0042", "Compression", TABLE, "S/N 5001"]}, [None, None]),
    ],
)
def test_no_run_is_proposed_for_a_table_of_another_instrument(sheets, expected):
    calibration = SimpleNamespace(instrument=SimpleNamespace(serial="0042"))
    runs = [
        Mock(calibration=calibration, calibration_id=1, direction=each) for each in (TENSION, COMPRESSION)
    ]
    book = [sheet_of(name, *parts) for name, parts in sheets.items()]
    tables = [each for sheet in book for each in find_tables(sheet, 3)]
    found = matches(tables, book, runs, {"0042", "5001"}, one_instrument=True)
    assert [each.run and each.run.direction for each in found] == expected


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Sheet 1 | 100 kN on 2019-03-12", set()),
        ("SN1 | Zug_2019", {"1", "2019"}),
        ("100, A-100, 1000", {"100", "A-100"}),
        ("A-100", {"A-100"}),
        ("100 | Serial no. SIM-7", {"SIM-7"}),
        ("S/N 100 | Amplifier S/N 77", {"100"}),
        ("Serial No. Date | Snap 100", {"100"}),
    ],
)
def test_a_serial_number_is_no_force_date_or_sheet_number(text, found):
    assert named_serials(text, ["1", "100", "2019", "A-100"]) == found
