import json

import pytest

from tests.lab import ROOT, case, pdf_pages
from tests.processes import manage

SAMPLES = ROOT / "tests/calibrations/files/samples"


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


def test_a_refused_reading_is_named_by_its_cell_in_the_file(tmp_path):
    done = manage(
        tmp_path, "evaluate", SAMPLES / "document.json", "--readings", SAMPLES / "bad-missing-as-zero.csv"
    )
    assert done.returncode == 1
    assert "cycles.1.up.2 (cell C5): " in done.stderr
