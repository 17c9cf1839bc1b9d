"""Runs by ISO 7500-1: set-up, bench and files."""

import pytest
from django.core.exceptions import ValidationError

from budgets.report import report_of
from budgets.services import problems
from calibrations.models import Run
from calibrations.readings import filled_cells
from calibrations.services import repeat
from calibrations.services.calibrations import save_calibration
from calibrations.services.runs import save_run
from labsite.demo import chain
from tests.lab import refused
from tests.procedures.runs import read, result_of
from tests.traceability.records import outside_standard
from tests.web import autosave, file
from tests.worksheets.tables import ANNEX_B_TABLE
from worksheets import FileError, read_sheets


@pytest.fixture
def verification(lab):
    return chain.annex_b(lab, outside_standard(lab))


def test_the_method_fits_the_instrument_and_stays_once_there_is_a_run(lab, verification):
    for calibration, procedure in (
        (lab.open(lab.transducer, 0), "iso-7500-1"),
        (lab.measured_run().calibration, "iso-376"),
    ):
        calibration.procedure = procedure
        with pytest.raises(ValidationError) as error:
            save_calibration(lab.technician, calibration)
        assert refused(error) == {"procedure"}
    again = repeat.like(verification.calibration)
    again.order_number = "2"
    run = repeat.calibrate_again(lab.technician, again, verification.calibration).runs.get()
    assert (run.method, filled_cells(run.readings)) == (verification.method, {})


def test_annex_b_is_read_as_it_is_printed(verification):
    proposal = read(verification, ANNEX_B_TABLE)
    assert proposal.run.readings == verification.readings
    assert (proposal.addresses["readings.series.1.readings.2"], proposal.suspects) == ("E8", [])
    lines = [line.split(";") for line in ANNEX_B_TABLE.splitlines()[1:]]
    force_last = "\n".join(";".join([*line[1:], line[0]]) for line in lines)
    assert read(verification, force_last).run.readings == verification.readings


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0,398 76", "", "Cell E8: the reading is missing"),
        ("0,398 76", "0,39B 76", "Cell E8"),
        ("kN;kN;mV/V;kN;mV/V", "kN;kN;mV/V;kN;V", "the unit is V"),
        ("kN;kN;mV/V;kN;mV/V", "kN;kN;mV/V;kN;µε", "Cell E3: the unit is µε"),
        ("kN;kN;mV/V;kN;mV/V", "Mp;kN;mV/V;kN;mV/V", "Cell A3: the unit is Mp"),
        ("kN;kN;mV/V;kN;mV/V", "kN;N/mm²;mV/V;kN;mV/V", "the unit is N/mm²"),
        ("kN;kN;mV/V;kN;mV/V", "[10 N];kN;mV/V;kN;mV/V", "Cell A3: the heading “.10 N.” has a scale factor"),
        ("0;0,00;0,000 00", "0;0,02;0,000 00", "Cell B5: the machine must show zero"),
        ("0;0,00;-0,000 39;0,03;0,000 12;0,01;-0,000 10\n", "", "Cell A14: the readings end at force 10"),
        ("Series 3;\nNominal", "Series 3 down;\nNominal", "does not fit series 3"),
    ],
)
def test_a_damaged_table_is_refused_by_its_cell(verification, old, new, words):
    with pytest.raises(FileError, match=words):
        read(verification, ANNEX_B_TABLE.replace(old, new))


def test_two_standards_and_a_decreasing_series_from_the_form_to_the_blank_workbook(lab, browse, verification):
    large = outside_standard(lab, name="Large")
    typed = {
        "direction": "compression",
        "stage": "as_found",
        "force_unit": "kN",
        "forces": "2 3 4 5 6 7 8 9 10",
        "resolution": "0.01",
        "method.mode": "constant_reference",
        "method.decreasing": "on",
        "standard_0": verification.method["standards"][0]["standard"],
        "standard_1": large.pk,
        "seen_version": 1,
    }
    page, url = browse(lab.technician), f"/runs/{verification.pk}/"
    assert "Give the top step that this standard measures" in page.post(f"{url}edit/", typed).text
    assert page.post(f"{url}edit/", typed | {"up_to_0": "5"}).url == url
    verification.refresh_from_db()
    assert verification.readings["series"][0]["zero"] == ["0.00000", None]
    missing = {field for field, _message in problems(verification)}
    assert "readings.series.2.down.indicated.2" in missing
    assert all(f'name="{field}"' in page.get(url).text for field in missing)

    (sheet,) = read_sheets(page.get(f"{url}blank.xlsx").content, "blank.xlsx")
    lines = [[row[column].text for column in range(9)] for row in sheet.rows]
    for line in (each for each in lines if each[0].replace(".", "").isdigit()):
        line[1:] = [line[0], "0.001" if float(line[0]) == 0 else ""] * 4
    filled = read(verification, "\n".join(map("\t".join, lines))).run
    assert [step["error_pct"] for step in result_of(filled)["steps"]] == pytest.approx([0] * 9)


def test_a_decreasing_reading_at_a_standards_top_step_has_no_place(lab, browse, verification):
    run, large = verification, outside_standard(lab, name="Large")
    small = run.method["standards"][0]["standard"]
    run.method |= {"decreasing": True, "standards": [{"standard": small, "up_to": 4}, {"standard": large.pk}]}
    down = {"indicated": ["2.01", *[None] * 8]}
    run.readings = {"forces": run.readings["forces"], "series": [{}, {}, {"down": down}]}
    save_run(lab.technician, run)
    run.method["standards"][0]["up_to"] = 2
    with pytest.raises(ValidationError, match="The force turns") as error:
        save_run(lab.technician, run)
    assert refused(error) == {"readings.series.2.down.indicated.0"}

    typed = {"direction": "compression", "stage": "as_found", "force_unit": "kN", "resolution": "0.01"}
    typed |= {"forces": "2 3 4 5 6 7 8 9 10", "method.mode": "constant_indicated", "method.decreasing": "on"}
    typed |= {"standard_0": small, "up_to_0": "2", "standard_1": large.pk, "seen_version": 2}
    typed["reinterpret"] = "on"
    page, url = browse(lab.technician), f"/runs/{run.pk}/"
    assert "no place in this set-up: 1." in page.post(f"{url}edit/", typed).text
    assert page.post(f"{url}edit/", typed | {"discard": "on"}).url == url
    assert autosave(page, run, {"readings.series.2.down.indicated.0": "2.01"}, version=3).status_code == 200
    assert filled_cells(Run.objects.get(pk=run.pk).readings) == {}


def test_at_constant_reference_force_the_machines_display_is_enough(lab, verification):
    run, lines = verification, ["Force;Machine 1;Machine 2;Machine 3", "0;0;0;0"]
    lines += [f"{force}" + f";{force * 1.002:.4f}" * 3 for force in range(2, 11)] + ["0;0;0;0"]
    run.method["mode"] = "constant_reference"
    run.readings = read(run, "\n".join(lines)).run.readings
    assert [each["zero"] for each in run.readings["series"]] == [["0.00000"]] * 3
    for each in run.readings["series"]:
        each["zero"] = [None]
    budget = lab.evaluate(save_run(lab.technician, run))
    assert [step["error_pct"] for step in budget.result["steps"]] == pytest.approx([0.2] * 9)
    result = report_of(budget.document, budget.result).tables()[0]
    assert ["0.20"] * 9 in [list(map(str, column.cells)) for column in result.columns]
    run.readings["series"][1]["readings"][0] = "0.20020"
    assert [field for field, _message in problems(run)] == ["readings.series.1.zero.0"]


def test_a_slip_is_marked_while_typing(lab, browse, verification):
    state = autosave(browse(lab.technician), verification, {"readings.series.0.readings.1": "0.39793"}).json()
    assert list(state["suspects"]) == ["readings.series.0.readings.1"]
    assert (state["figures"]["readings.series.0.readings.0"], state["provisional"]) == ("1.991", True)


def test_over_rest_a_file_fills_a_testing_machines_run(lab, api, verification):
    client = api(lab.technician)
    given = {
        name: getattr(verification, name) for name in ("force_unit", "reading_unit", "resolution", "method")
    }
    given |= {"calibration": verification.calibration_id, "direction": "compression", "stage": "as_left"}
    run = client.post("/api/v1/runs/", given | {"readings": {"forces": [2, 6, 10]}}).json()
    answer = client.post(
        f"/api/v1/runs/{run['id']}/files/", {"file": file(ANNEX_B_TABLE)}, format="multipart"
    )
    assert (answer.status_code, answer.json()["readings"]) == (201, verification.readings)


def test_series_out_of_order_are_never_paired_with_another_series(verification):
    lines = ANNEX_B_TABLE.splitlines()[1:]
    mirrored = "".join(";".join(reversed(line.split(";"))) + "\n" for line in lines)
    assert read(verification, mirrored).run.readings == verification.readings
    numbered = ";".join(f"Series {number}" for number in (3, 3, 2, 2, 1, 1))
    proposal = read(verification, numbered + ";\n" + mirrored.partition("\n")[2])
    assert proposal.run.readings == verification.readings


def test_a_machines_column_in_kg_is_read_once_confirmed(verification):
    verification.force_unit = "kgf"
    table = ANNEX_B_TABLE.replace("kN", "kg").replace("Displayed Force", "Value").replace("Output", "Value")
    with pytest.raises(FileError, match="kgf"):
        read(verification, table)
    verification.display_unit = "kg"
    assert read(verification, table).run.readings == verification.readings
