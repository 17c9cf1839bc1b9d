"""Runs by ISO 7500-1 with more than three increasing series."""

import json
from copy import copy
from pathlib import Path

import pytest

import forcemath
from budgets.report import report_of
from calibrations.models import Run
from calibrations.readings import filled_cells
from calibrations.services import repeat
from calibrations.services.runs import save_run
from tests.procedures.runs import result_of
from tests.traceability.records import outside_standard
from tests.web import form_errors, problem_fields, submit
from worksheets import read_sheets

TRUTH = json.loads((Path(__file__).parents[2] / "worksheets/layouts/truth-iso7500-four.json").read_text())
FOUR = [each | {name: [each[name]] for name in ("zero", "indicated_zero_after")} for each in TRUTH["series"]]
ACCESSORIES = {"name": "Recorder", "normally": "with"}


def machine_run(lab, listed, **method):
    stated = dict(TRUTH["standard"])
    standard = outside_standard(lab, drift_pct=stated.pop("drift_pct"), calibration=stated)
    kind = lab.instrument_type("M-50", 50, kind="testing_machine")
    run = Run(
        calibration=lab.open(lab.instrument(kind, "1", lab.works), 0, procedure="iso-7500-1"),
        direction="compression",
        resolution=TRUTH["resolution"],
        mounting_parts="Platens",
        method={"mode": TRUTH["mode"], "standards": [{"standard": standard.pk}], **method},
        readings={"forces": TRUTH["forces"], "series": listed},
        temperature_min=TRUTH["temperature"]["min"],
        temperature_max=TRUTH["temperature"]["max"],
    )
    return save_run(lab.technician, run)


def imported(lab, run, series):
    """Return the saved run and the notes, after a file with these series."""
    after = copy(run)
    after.readings = run.procedure.normalised(run.method, {"forces": TRUTH["forces"], "series": series})
    notes = list(run.procedure.complete_import(run, after))
    return save_run(lab.technician, after), notes


def test_a_file_sets_the_number_of_series_and_all_of_them_count(lab):
    before = machine_run(lab, None, positions=[0, 120, 240])
    assert imported(lab, before, FOUR[:3])[1] == []
    before.refresh_from_db()
    run, (changed, removed) = imported(lab, before, FOUR)
    assert "from 3 to 4" in changed
    assert "(0°; 120°; 240°) no longer fit" in removed
    assert (run.method["series"], "positions" in run.method, "series" in before.method) == (4, False, False)
    assert result_of(run)["steps"] == forcemath.evaluate(TRUTH)["steps"]
    again = repeat.run_like(run, run.calibration)
    assert (again.method["series"], len(again.readings["series"]), filled_cells(again.readings)) == (4, 4, {})
    assert "series" not in imported(lab, run, FOUR[:3])[0].method


def test_the_decreasing_series_follows_the_last_and_the_complementary_one_all(lab, browse):
    run = machine_run(
        lab, None, series=4, decreasing=True, accessories=ACCESSORIES, positions=[0, 90, 180, 270]
    )
    page = browse(lab.technician)
    text = page.get(run.get_absolute_url()).text
    assert "Turn the standard to 270°." in text
    assert 'name="readings.series.3.down.readings.3"' in text
    assert "readings.series.2.down" not in text
    assert "series.3.down.readings.4" not in run.procedure.typed_cells(run)
    names = ["1", "2", "3", "4", "4′", "5"]
    assert {f"readings.X{name} (F = 10)" for name in names} <= run.audited_values().keys()
    (sheet,) = read_sheets(page.get(f"/runs/{run.pk}/blank.xlsx").content, "blank.xlsx")
    headings = [[row[column].text for column in range(1, 13, 2)] for row in sheet.rows]
    assert [f"Machine {name}" for name in names] in headings


def test_another_number_in_the_set_up_loses_no_reading_unasked(lab, browse):
    down = {"down": {"readings": ["0.399", *[None] * 4]}}
    run = machine_run(lab, [*FOUR[:3], FOUR[3] | down], series=4, decreasing=True, positions=[0, 120, 240, 0])
    page, url, before = browse(lab.technician), f"/runs/{run.pk}/edit/", filled_cells(run.readings)

    def errors(count, **more):
        return form_errors(submit(page, url, {"method.series": count, **more}))

    assert list(errors("2")) == list(errors("11")) == ["method.series"]
    assert "in this set-up: 13." in str(errors("")["discard"])
    assert "in this set-up: 1." in str(errors("5")["discard"])
    assert "each of the 5 series" in str(errors("5", discard="on")["method.positions"])
    submit(page, url, {"method.series": "5", "method.positions": "", "discard": "on"})
    run.refresh_from_db()
    del before["series.3.down.readings.0"]
    assert filled_cells(run.readings) == before
    assert ["down" in each for each in run.readings["series"]] == [False] * 4 + [True]


@pytest.mark.parametrize(("count", "numbers"), [(6, ["123456"]), (7, ["1234", "567"])])
def test_many_series_are_printed_in_parts_that_each_begin_with_the_force(count, numbers):
    document = TRUTH | {"series": (TRUTH["series"] * 2)[:count]}
    sections = report_of(document, forcemath.evaluate(document)).sections
    (table,) = (each.table for each in sections if each.key == "readings")
    assert [[str(column.label) for column in part.columns] for part in table.paper_parts] == [
        ["Force", *(f"{name} {number}" for number in part for name in ("Machine", "Standard"))]
        for part in numbers
    ]


@pytest.mark.parametrize("alone", ["method", "readings"])
def test_over_rest_the_method_and_the_readings_must_agree(lab, api, alone):
    run, client = machine_run(lab, FOUR[:3]), api(lab.technician)
    url = f"/api/v1/runs/{run.pk}/"
    assert "series" not in client.get(url).json()["method"]
    both = {"method": run.method | {"series": 4}, "readings": {"forces": TRUTH["forces"], "series": FOUR}}
    version = {"HTTP_IF_MATCH": f'"{run.version}"'}
    assert problem_fields(client.patch(url, {alone: both[alone]}, **version)) == ["readings.series"]
    answer = client.patch(url, both, **version).json()
    assert (answer["method"]["series"], answer["readings"]["series"][3]["readings"][0]) == (4, "0.39935")
