"""`manage.py evaluate`, for every procedure."""

import io
import json
import re

import pytest
from django.core.management import CommandError, call_command

import forcemath
from labsite.demo.dynamic import SHAKER
from tests.lab import ROOT, case
from tests.outputs import output_of, pdf_pages, pdf_text
from tests.processes import manage
from tests.studies.records import EXAMPLE
from tests.worksheets.tables import ANNEX_B_TABLE, SAMPLES


@pytest.mark.slow
def test_a_draft_certificate_needs_no_database(tmp_path):
    unreachable = "postgres://nobody@%2Fno-such-folder/none"
    done = manage(
        tmp_path / "data",
        "evaluate",
        "examples/sequence-a.json",
        "--pdf",
        tmp_path / "out.pdf",
        DATABASE_URL=unreachable,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert not (tmp_path / "data").exists()
    assert "2.00201" in done.stdout  # The mean at 20 kN in EURAMET cg-4, Annex A.
    pages = pdf_pages((tmp_path / "out.pdf").read_bytes())
    assert all("Draft" in page for page in pages)
    assert "EURAMET Calibration Guide No. 4" in pages[0]
    assert "accredit" not in " ".join(pages)


def test_the_example_holds_the_published_readings():
    example = json.loads((ROOT / "examples/sequence-a.json").read_text())
    assert example["cycles"] == case("dkd-published-readings")["input"]["cycles"]


@pytest.mark.slow
def test_readings_come_from_a_file_and_json_is_never_localised(tmp_path):
    done = manage(
        tmp_path,
        "evaluate",
        SAMPLES / "document.json",
        "--readings",
        SAMPLES / "good-german-excel.csv",
        "--json",
        "--language",
        "de",
    )
    expected = json.loads((SAMPLES / "expected.json").read_text())["expect"]["steps.*.expanded_pct"]["value"]
    assert [step["expanded_pct"] for step in json.loads(done.stdout)["steps"]] == pytest.approx(
        expected, rel=1e-6
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "named"),
    [
        (None, "cannot be read"),
        ("Force;X1", "is not JSON"),
        ('{"procedure": "dkd-r-3-3", "degree": 1, "degree": 3}', "degree twice"),
        (json.dumps(case("dkd-refused-warm")["input"]), "temperature.coefficient_pct_per_k: "),
    ],
)
def test_a_bad_document_gets_a_message_and_no_traceback(tmp_path, content, named):
    if content:
        (tmp_path / "document.json").write_text(content)
    done = manage(tmp_path, "evaluate", tmp_path / "document.json")
    assert (done.returncode, done.stdout) == (1, "")
    assert named in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.slow
def test_a_refused_reading_is_named_by_its_cell_in_the_file(tmp_path):
    done = manage(
        tmp_path, "evaluate", SAMPLES / "document.json", "--readings", SAMPLES / "bad-missing-as-zero.csv"
    )
    assert done.returncode == 1
    assert "cycles.1.up.2 (cell C5): " in done.stderr


def sinusoidal(folder, edit=lambda table: table, **first_load):
    """Evaluates the simulated case, with its amplitudes moved to a file in descending order."""
    document, lines = case("sinusoidal-simulated")["input"], []
    for load in document["loads"]:
        points = zip(load.pop("frequencies"), load.pop("signal"), load.pop("acceleration"), strict=True)
        lines += [
            f"{load['mass']};{hz / 1000};{signal};{acceleration}" for hz, signal, acceleration in points
        ]
    document["loads"][0] |= first_load
    (folder / "d.json").write_text(json.dumps(document))
    table = "\n".join(["Mass [kg];Frequency [kHz];Signal [mV/V];Acceleration [m/s²]", *reversed(lines)])
    (folder / "t.csv").write_text(edit(table))
    out, notes = io.StringIO(), io.StringIO()
    call_command(
        "evaluate", folder / "d.json", readings=folder / "t.csv", json=True, stdout=out, stderr=notes
    )
    return json.loads(out.getvalue()), notes.getvalue()


def test_a_table_of_amplitudes_fills_each_load_mass(tmp_path):
    result, notes = sinusoidal(tmp_path)
    assert result == forcemath.evaluate(case("sinusoidal-simulated")["input"])
    assert "converted to Hz" in notes
    assert "replaced" not in notes
    assert "own readings were replaced" in sinusoidal(tmp_path, signal=[1])[1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"edit": lambda table: table.replace("Mass [kg]", "No.")}, "needs columns headed: Mass"),
        ({"edit": lambda table: table.partition("\n2.0;")[0]}, "no row for loads.0, whose mass is 2.0 kg"),
        ({"mass": 3}, "“2.0” is not the mass of exactly one load"),
        ({"mass": "2"}, "each with a valid mass"),
        ({"k_corr": [1.0] * 16}, "loads.0.k_corr is a list"),
    ],
)
def test_amplitudes_are_never_given_to_a_load_mass_by_guessing(tmp_path, changes, words):
    with pytest.raises(CommandError, match=words):
        sinusoidal(tmp_path, **changes)


def test_the_command_reads_annex_b_from_a_file(tmp_path):
    document = {name: value for name, value in case("iso7500-published")["input"].items() if name != "series"}
    (tmp_path / "d.json").write_text(json.dumps(document))
    (tmp_path / "r.csv").write_text(ANNEX_B_TABLE)
    printed = output_of("evaluate", tmp_path / "d.json", readings=tmp_path / "r.csv")
    assert "Zero error f₀: 0.30 %" in printed


# The cases' expected values, rounded as the procedures state them.
STATED = {
    "deadweight-published": "W, k = 2: 0.00042 %",  # 0.04233 N of 10 kN
    "machine-budget-lever": "W: 0.0054 %",  # 0.005317 %, rounded up
    "machine-cmc-lever": "W: 0.011 %",  # 2 · √(0.005² + 0.0008²/3) % = 0.01004 %, rounded up
    "iso376-a-specific": "W, k = 2: 0.045 % … 0.095 %",
}


@pytest.mark.parametrize("name", STATED)
def test_the_command_prints_every_procedure(tmp_path, name):
    (tmp_path / "d.json").write_text(json.dumps(case(name)["input"]))
    assert f"Expanded uncertainty {STATED[name]}\n" in output_of("evaluate", tmp_path / "d.json")


def test_the_command_prints_a_document_that_belongs_to_no_run(tmp_path):
    (document := tmp_path / "document.json").write_text(
        json.dumps(SHAKER.document(1, (2, 8), (50, 1000, 2000)))
    )
    printed = output_of("evaluate", document)
    mass, expanded = map(float, re.search(r"Head mass: \((\S+) ± (\S+)\) kg", printed).groups())
    assert abs(mass - SHAKER.head_mass) <= expanded < 0.001


def test_a_study_of_use_is_printed_and_typeset_without_a_database(tmp_path):
    printed = output_of("evaluate", EXAMPLE, pdf=tmp_path / "study.pdf")
    assert "Standard uncertainty: 0.00252 MN" in printed
    text = pdf_text((tmp_path / "study.pdf").read_bytes())
    for wording in ("(1.0000 ± 0.0050) MN", "0.00252 MN", "Warning. Drift since calibration: Nothing"):
        assert wording in text
