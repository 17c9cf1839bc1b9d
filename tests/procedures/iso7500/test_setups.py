"""Runs by ISO 7500-1 with rings, weights and accessories: form, bench, files, REST and certificate."""

import json
from math import hypot, sqrt

import pytest
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from lxml import etree

import forcemath
from budgets.report import report_of
from budgets.services import is_current, problems
from calibrations.models import Run
from calibrations.readings import filled_cells
from calibrations.services import repeat
from calibrations.services.runs import save_run
from certificates.models import Certificate
from labsite.demo import chain, standards
from tests.certificates.dcc import assert_valid
from tests.lab import case, refused
from tests.outputs import output_of, pdf_text
from tests.procedures.runs import read, result_of
from tests.traceability.records import outside_standard, weight_set
from tests.web import autosave, form_errors, form_values, problem_fields, submit
from traceability.services.standards import save_standard
from worksheets import FileError, read_sheets

SITE = "method.standards.0.weights"
# In air of 1.2 kg/m³ and at 9.8 m/s², each kilogram makes 9.8 · (1 − 0.00015) N.
NEWTONS = 9.79853


@pytest.fixture
def calibration(lab):
    kind = lab.instrument_type("M-0.1", 0.1, kind="testing_machine")
    return lab.open(lab.instrument(kind, "1", lab.works), 0, procedure="iso-7500-1")


def weighed_run(lab, calibration, *instruments):
    used = {"standard": weight_set(lab).pk, "weights": {"gravity": 9.8, "air_density": 1.2}}
    listed = (
        [used | {"up_to": 40}, *({"standard": each.pk} for each in instruments)] if instruments else [used]
    )
    run = Run(
        calibration=calibration,
        direction="compression",
        force_unit="N",
        resolution=0.01,
        mounting_parts="Pan",
        method={"mode": "constant_indicated", "standards": listed},
        readings={"forces": [20, 40, 60, 80, 100]},
        temperature_min=20,
        temperature_max=20,
    )
    return save_run(lab.technician, run)


@pytest.fixture
def weighed(lab, calibration):
    return weighed_run(lab, calibration)


def loads(run):
    run.refresh_from_db()
    return {each["force"]: each["pieces"] for each in run.method["standards"][0]["weights"]["loads"]}


def table_of(*lines):
    return "\n".join(";".join(map(str, line)) for line in lines)


def test_a_run_without_these_set_ups_has_the_document_that_it_always_had(lab, browse):
    run = chain.annex_b(lab, outside_standard(lab))
    budget = lab.evaluate(run)
    assert set(budget.document) - {"rulings", "last_calibration"} == {
        *("procedure", "mode", "force_unit", "reading_unit", "resolution", "zero_resolution"),
        *("forces", "series", "standards", "temperature"),
    }
    assert set(budget.document["standards"][0]) == {
        *("name", "polynomial", "uncertainty_line", "lowest_force", "highest_force", "classes", "up_to"),
        *("for_decreasing", "calibrated_at_temperature", "temperature_coefficient_pct_per_k"),
        *("drift_pct", "approximation_pct"),
    }
    page = browse(lab.technician)
    assert "Gravity" not in page.get(f"/runs/{run.pk}/edit/").text
    assert submit(page, f"/runs/{run.pk}/edit/", {}).status_code == 302
    budget.run.refresh_from_db()
    assert is_current(budget)


def test_the_form_needs_the_sites_gravity_offers_pieces_and_takes_others(lab, browse, weighed):
    page, url = browse(lab.technician), f"/runs/{weighed.pk}/edit/"
    assert loads(weighed)[60] == ["A", "B", "C"]
    assert form_values(page.get(url))[f"{SITE}.loads"].startswith("20\tA\n40\tA + B\n")
    for field, text, words in (
        ("gravity", "", "missing"),
        ("gravity", "981", "SI units"),
        ("loads", "20\tA\n40\tA + Z", "Row 2, Pieces: The set has no piece “Z”"),
        ("loads", "20\tA + A", "only once"),
        ("loads", "21\tA", "Row 1, Force: 21 is no step"),
        ("loads", "20\tA + B", "more than 25 % from the step of 20"),
    ):
        assert words in str(form_errors(submit(page, url, {f"{SITE}.{field}": text}))[f"{SITE}.{field}"])
    assert submit(page, url, {f"{SITE}.loads": "20\t E \n40\tE+D"}).status_code == 302
    assert list(loads(weighed).values())[:3] == [["E"], ["E", "D"], ["A", "B", "C"]]
    assert submit(page, url, {"forces": "20 60 80 100"}).status_code == 302
    assert list(loads(weighed).items())[:2] == [(20, ["E"]), (60, ["A", "B", "C"])]
    again = repeat.run_like(weighed, weighed.calibration)
    assert again.method == weighed.method


def test_the_bench_says_what_to_hang_and_has_no_cell_of_the_standard(lab, browse, weighed):
    page = browse(lab.technician)
    text = page.get(weighed.get_absolute_url()).text
    assert "Let A + B hang, and read the machine." in text
    assert 'name="readings.series.0.indicated.0"' in text
    assert 'name="readings.series.0.readings' not in text
    assert 'name="readings.series.0.zero' not in text
    typed = {
        "readings.series.0.indicated.1": f"{4 * NEWTONS * 1.003:.5f}",
        "readings.series.0.readings.1": "1",
    }
    assert autosave(page, weighed, typed).json()["figures"]["readings.series.0.indicated.1"] == "0.30"
    weighed.refresh_from_db()
    assert list(filled_cells(weighed.readings)) == ["series.0.indicated.1"]


def test_a_piece_that_the_record_has_lost_stops_the_run(lab, browse, weighed):
    (record,) = weighed.procedure.standards(weighed)
    record.calibration["weights"]["pieces"][4]["name"] = "F"
    save_standard(lab.manager, record)
    assert f"{SITE}.loads.4.pieces" in dict(problems(weighed))
    assert "The set has no piece “E”" in browse(lab.technician).get(weighed.get_absolute_url()).text


def test_weights_from_the_blank_workbook_to_the_certificate(lab, browse, weighed):
    (sheet,) = read_sheets(browse(lab.technician).get(f"/runs/{weighed.pk}/blank.xlsx").content, "blank.xlsx")
    assert not any("Standard" in row[column].text for row in sheet.rows for column in range(7))
    head = ["Force", "Series 1", "Reading 2", "Machine 3"]
    rows = [[20 * count, *[f"{2 * count * NEWTONS * 1.003:.5f}"] * 3] for count in range(1, 6)]
    run = save_run(lab.technician, read(weighed, table_of(head, [0] * 4, *rows, [0] * 4)).run)
    steps = result_of(run)["steps"]
    assert [step["error_pct"] for step in steps] == pytest.approx([0.3] * 5, abs=1e-4)
    # A has 20 mg and B has 60 mg, which add up to 0.002 % of 4 kg.
    assert [step["components_pct"]["calibration"] for step in steps[:2]] == pytest.approx([0.0005, 0.001])
    with pytest.raises(FileError, match="cells E1 cannot be matched"):
        read(weighed, table_of([*head, "Standard"], [0] * 5, *([*row, 1] for row in rows), [0] * 5))
    other = read(run, table_of(head, [0] * 4, *rows[1:], [0] * 4))
    assert (len(other.run.method["standards"][0]["weights"]["loads"]), len(loads(run))) == (4, 5)


def test_weights_and_an_instrument_share_a_run_and_a_file(lab, browse, calibration):
    stated = {"polynomial": [0, 0.02], "lowest_force": 10, "highest_force": 100}
    run = weighed_run(lab, calibration, outside_standard(lab, stated, force_unit="N"))
    assert (run.method["mode"], run.reading_unit, list(loads(run))) == (
        "constant_indicated",
        "mV/V",
        [20, 40],
    )
    lines = [
        ["Force", *(f"{name} {number}" for number in (1, 2, 3) for name in ("Machine", "Standard"))],
        [0, *[0, ""] * 3],
        *([20 * count, *[f"{2 * count * NEWTONS * 1.003:.5f}", ""] * 3] for count in (1, 2)),
        [0, *[0, ""] * 3],
        [0, *[0, 0] * 3],
        *([force, *["", f"{0.02 * force / 1.003:.7f}"] * 3] for force in (60, 80, 100)),
        [0, *[0, ""] * 3],
    ]
    budget = lab.evaluate(save_run(lab.technician, read(run, table_of(*lines)).run))
    assert [step["error_pct"] for step in budget.result["steps"]] == pytest.approx([0.3] * 5, abs=1e-4)
    page = browse(lab.reader)
    assert "constant reference force with the weights" in page.get(calibration.get_absolute_url()).text
    assert all(page.get(f"/budgets/{budget.pk}/steps/{step}/").status_code == 200 for step in (1, 2))
    lines[2][2] = 0.4
    with pytest.raises(FileError, match="Cell C3: weights make this step"):
        read(run, table_of(*lines))


def test_over_rest_weights_need_their_site_and_take_no_readings(lab, api, calibration):
    client, used = api(lab.technician), {"standard": weight_set(lab).pk}
    given = {"calibration": calibration.pk, "direction": "tension", "force_unit": "N", "reading_unit": "N"}
    given |= {"resolution": 0.01, "readings": {"forces": [20, 40, 60]}}
    given["method"] = {"mode": "constant_reference", "standards": [used]}
    assert problem_fields(client.post("/api/v1/runs/", given)) == [SITE]
    used["weights"] = {"gravity": 9.8, "air_density": 1.2, "loads": [{"force": 20, "pieces": ["C"]}]}
    read_too = {"readings": {"forces": [20, 40, 60], "series": [{"readings": [1, None, None]}, {}, {}]}}
    assert problem_fields(client.post("/api/v1/runs/", given | read_too)) == ["readings.series.0.readings.0"]
    made = client.post("/api/v1/runs/", given).json()["method"]["standards"][0]["weights"]["loads"]
    assert [each["pieces"] for each in made] == [["C"], ["A", "B"], ["A", "B", "C"]]


def test_the_command_reads_a_file_for_weights_with_a_complementary_series(tmp_path):
    example = case("setup-standard-weights")
    document = example["input"] | {"accessories": {"name": "Recorder", "normally": "without"}}
    columns = [[0, *each["indicated"], 0.01] for each in document.pop("series")]
    rows = zip([0, *document["forces"], 0], *columns, columns[0], strict=True)
    (tmp_path / "run.csv").write_text(table_of(["Force", *(f"Machine {at}" for at in (1, 2, 3, 4))], *rows))
    (tmp_path / "run.json").write_text(json.dumps(document))
    output = output_of(
        "evaluate", str(tmp_path / "run.json"), "--readings", str(tmp_path / "run.csv"), "--json"
    )
    steps = json.loads(output)["steps"]
    assert [step["error_pct"] for step in steps] == pytest.approx(
        example["expect"]["steps.*.error_pct"]["value"]
    )
    assert all(step["complementary_error_pct"] == step["errors_pct"][0] for step in steps)


def test_a_ring_at_the_bench_with_rotation_and_accessories(lab, browse):
    run, page = standards.warm_ring(lab, standards.ring(lab)), browse(lab.technician)
    text = page.get(run.get_absolute_url()).text
    for words in (
        "Turn the standard to 120°.",
        "Disconnect: Drag pointer.",
        'name="preloads_after_rotation"',
    ):
        assert words in text
    assert autosave(page, run, {"temperature_max": ""}).json()["figures"] == {}
    figures = autosave(page, run, {"temperature_max": "32.4"}, version=2).json()["figures"]
    assert (figures["thermal_pct.0"], figures["target.4"]) == ("0.30", "2.01396")
    assert float(figures["readings.complementary.indicated.4"]) == pytest.approx(0.8, abs=0.1)
    url = f"/runs/{run.pk}/edit/"
    assert list(form_errors(submit(page, url, {"method.positions": "0; 120"}))) == ["method.positions"]
    assert list(form_errors(submit(page, url, {"method.accessories.normally": ""}))) == ["discard"]


def test_each_step_takes_the_w_of_its_row_or_the_larger_neighbours(lab):
    run = standards.warm_ring(lab, standards.ring(lab))
    run.force_unit, run.readings = "N", {"forces": [10_000, 25_000, 40_000]}
    (standard,) = run.procedure.own_document(save_run(lab.technician, run))["standards"]
    assert standard["expanded_pct"] == [0.12, 0.09, 0.07]
    run.readings = {"forces": [5000, 25_000, 40_000]}
    with pytest.raises(ValidationError, match="5000 lies outside") as error:
        save_run(lab.technician, run)
    assert refused(error) == {"method.standards.0"}


def test_further_components_of_the_run_and_of_a_standard_at_its_own_steps(lab, browse):
    row = {"name": "Amplifier", "value_pct": 0.08, "distribution": "normal"}
    run = chain.annex_b(lab, outside_standard(lab))
    large = outside_standard(lab, further_components=[row])
    run.method["standards"] = [run.method["standards"][0] | {"up_to": 5}, {"standard": large.pk}]
    for series in run.readings["series"]:
        series |= {name: series[name] * 2 for name in ("zero", "indicated_zero_after")}
    save_run(lab.technician, run)
    page, url, field = browse(lab.technician), f"/runs/{run.pk}/edit/", "method.further_components"
    assert "Row 1, Value" in str(form_errors(submit(page, url, {field: "Tilt\t1; 2\trectangular"}))[field])
    assert submit(page, url, {field: "Tilt\t0.06\trectangular"}).status_code == 302
    run.refresh_from_db()
    further = [step["components_pct"]["further"] for step in lab.evaluate(run).result["steps"]]
    assert further == pytest.approx([0.06 / sqrt(3)] * 4 + [hypot(0.06 / sqrt(3), 0.04)] * 5)
    assert all(name in page.get(run.calibration.get_absolute_url()).text for name in ("Tilt", "Amplifier"))


@pytest.mark.slow
def test_the_certificates_say_how_the_reference_forces_were_found(lab):
    standards.on_site(lab)
    expected = {
        "SIM-7002": [
            "divided by 1 + K",
            "0.297",
            "0°; 120°; 240°",
            "Without accessories",
            "Class 1",
        ],
        "SIM-7003": ["9.8079", "Conventional mass", "Preloads before the first series", "Class 0.5"],
    }
    for certificate in Certificate.objects.all():
        text = pdf_text(lab.rendered(certificate))
        root = etree.fromstring(bytes(certificate.files.get(kind="dcc").content))
        assert_valid(root)
        for words in expected.pop(certificate.calibration.instrument.serial):
            assert words in text
            assert words in " ".join(root.itertext())
    assert expected == {}


@pytest.mark.parametrize(
    ("name", "words"),
    [("inverse", "<i>F</i><sub>ref</sub> in kN, <i>X</i> in mV/V"), ("table", "interpolated linearly")],
)
def test_the_report_states_an_inverse_equation_and_a_table(name, words):
    document = case(f"setup-standard-{name}")["input"]
    report = report_of(document, forcemath.evaluate(document))
    (section,) = (each for each in report.sections if each.key == "standard")
    assert words in render_to_string("budgets/section.html", {"report": report, "section": section})


def test_pieces_that_have_readings_stay_with_another_set_and_with_mended_steps(lab, browse, weighed):
    page, url, before = browse(lab.technician), f"/runs/{weighed.pk}/edit/", loads(weighed)
    autosave(page, weighed, {"readings.series.0.indicated.0": "19.6"}, weighed.version)
    # Its E alone comes nearer to 20 N than A does.
    other = {"standard_0": weight_set(lab, (2, 2, 2, 2, 2.04)).pk}
    assert list(form_errors(submit(page, url, other))) == ["reinterpret"]
    submit(page, url, other | {"reinterpret": "on"})
    assert (loads(weighed), weighed.method["standards"][0]["standard"]) == (before, other["standard_0"])
    submit(page, url, {"forces": "20.1 40 60 80 100", "by_row": "on"})
    assert loads(weighed)[20.1] == ["A"]
