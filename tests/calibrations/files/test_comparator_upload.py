"""A comparator machine's simulated readings, from a file into a run or a document."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

import forcemath
from calibrations.file_import import propose
from calibrations.readings import filled_cells
from calibrations.setup import setup_of
from procedures.cycles.bench import CycleGrid
from tests.forcemath.test_setups import by_reference
from tests.procedures.cycles.test_blank import rows_of
from tests.procedures.cycles.test_setups import (
    COMPARATOR,
    machine,
    reference_transducer,
    run_of,
    two_machines,
)
from tests.web import file, problem_fields
from tests.worksheets.tables import grid, joined, workbook
from worksheets import Options

__all__ = ["machine"]


def log_of(document):
    """The case's forces that acted and its readings, in the order of measuring."""
    rows = [["Force kN", "Reading mV/V"]]
    for cycle in document["cycles"]:
        up = zip(cycle["up_forces"], cycle["up"], strict=True)
        down = list(zip(cycle.get("down_forces", ()), cycle.get("down", ()), strict=True))[::-1]
        pairs = [(0, cycle["zero"]), *up, *down, (0, cycle["zero_after"])]
        rows += [[str(force), f"{reading:.5f}"] for force, reading in pairs if reading is not None]
    return joined(rows)


def test_the_command_takes_the_steps_from_the_document(tmp_path):
    def evaluate(*left_out):
        document = {name: part for name, part in COMPARATOR.items() if name not in left_out}
        (tmp_path / "d.json").write_text(json.dumps(document))
        (tmp_path / "r.csv").write_text(log_of(COMPARATOR))
        streams = {"stdout": io.StringIO(), "stderr": io.StringIO()}
        call_command("evaluate", tmp_path / "d.json", readings=tmp_path / "r.csv", json=True, **streams)
        return json.loads(streams["stdout"].getvalue())

    assert evaluate("cycles") == forcemath.evaluate(COMPARATOR)
    with pytest.raises(CommandError, match="their steps are not known"):
        evaluate("cycles", "forces")


def test_the_preview_shows_each_force_with_its_cell_and_the_run_takes_it(lab, page):
    run = lab.empty_run(readings={"forces": COMPARATOR["forces"]})
    url = page.post(f"/runs/{run.pk}/files/", {"file": file(log_of(COMPARATOR))}).url
    assert '19.9793<small class="address">A4</small>' in page.get(url).text
    page.post(url, {"seen_version": run.version, "confirmed": "on"})
    run.refresh_from_db()
    assert (run.method["typed_forces"], run.readings["cycles"][0]["up_forces"][1]) == (True, "19.9793")


def test_old_forces_do_not_stay_beside_new_readings(lab, api, machine):
    run = run_of(lab, COMPARATOR, machine=machine)
    steps = [[str(round(float(force), -1)), reading] for force, reading in grid(log_of(COMPARATOR))[1:]]

    def send(**fields):
        given = {"file": file(joined(steps)), **fields}
        return api(lab.technician).post(f"/api/v1/runs/{run.pk}/files/", given, format="multipart")

    assert problem_fields(send()) == ["discard"]
    answer = send(discard=True).json()
    assert "The file has no forces that acted. Their cells will be empty." in answer["notes"]
    assert not any("_forces" in field for field in filled_cells(answer["readings"]))


def as_at_the_bench(run):
    """The run's blank workbook, with each cell of the bench copied into the same row and column."""
    rows = rows_of(setup_of(run).blank_workbook(run))
    for row, at_bench in zip(rows[8:], CycleGrid(run).rows, strict=True):
        asked = [cell if cell and cell.instruction else None for cell in at_bench["cells"]]
        assert [value == "" for value in row[1:]] == [cell is not None for cell in asked]
        row[1:] = [cell.text if cell else "–" for cell in asked]
    return workbook(Run=rows)


@pytest.mark.parametrize("kind", ["forces", "reference", "two machines"])
def test_a_runs_blank_workbook_has_the_cells_of_its_bench_and_reads_back_whole(lab, machine, kind):
    if kind == "reference":
        own = {"reference_transducer": reference_transducer(lab, machine).pk}
        run = run_of(lab, by_reference(COMPARATOR), own, machine=machine)
    else:
        run = run_of(lab, COMPARATOR, machine=machine) if kind == "forces" else two_machines(lab)
    proposal = propose(run, as_at_the_bench(run), "run.xlsx", Options())
    assert proposal.changes == []
    assert not any("stay as they are" in note for note in proposal.notes)
