"""A reduced sequence states no less than the full calibrations that its knowledge comes from."""

from math import hypot, sqrt

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apriori.models import Specimen
from apriori.services.choice import choose, choose_best
from apriori.services.specimens import save_specimen
from apriori.sources.ranking import ranking
from budgets.services import current_budget
from calibrations.services.runs import save_run
from certificates.services import floor, review
from laboratory.errors import Conflict
from labsite.demo.simulation import Transducer
from procedures.dkd33.planner.plans import Question, make_plan
from tests.apriori.records import by_hand, data_sheet, reduced_run, release, released, sample
from tests.lab import FORCES, PASSWORD
from tests.outputs import pdf_text
from tests.web import autosave, problem_fields


def full_calibration(lab, instrument, zero_return):
    """Its one flaw is a zero that does not return. A reduced run measures that for itself, and finds less."""
    readings = Transducer(2, 7, bow=0, noise=0, rotation=0, hysteresis=0).readings("A", FORCES, 1)
    for cycle in readings["cycles"]:
        cycle["zero_after"] = f"{zero_return:.7f}"
    if isinstance(instrument, str):
        instrument = lab.instrument(lab.kind, instrument, lab.works)
    return lab.issued(calibration=lab.open(instrument, 30), readings=readings, resolution=1e-7)


def expected_pct(zero_return):
    """At 100 kN: the machine's 0.03 %, the amplifier's two parts, 0.4 K ± 0.1 K at 0.002 %/K, and f0."""
    return 2 * hypot(0.015, 0.0005, 0.001, 0.0006 / sqrt(3), 100 * zero_return / 2)


@pytest.fixture
def run(lab):
    full_calibration(lab, lab.transducer, 0.004)
    return choose_best(lab.technician, reduced_run(lab))


def top_step(lab, run):
    run.refresh_from_db()
    return lab.evaluate(run).result["steps"][-1]


@pytest.mark.slow
def test_the_previous_calibration_is_the_floor_at_the_bench_in_the_choice_and_in_the_budget(lab, run, browse):
    assert (
        autosave(browse(lab.technician), run, {}, run.version).json()["figures"]["expanded_pct.4"] == "0.41"
    )
    (candidate,) = ranking(run).choices[0].candidates
    assert candidate.prediction["steps"][-1]["expanded_pct"] == pytest.approx(expected_pct(0.004))
    step = top_step(lab, run)
    assert (step["expanded_pct"], step["raised_to"]) == (pytest.approx(expected_pct(0.004)), "floor")


def test_the_planner_promises_no_reduced_sequence_below_the_floor(lab, run):
    setup = (FORCES, "kN", "mV/V", 1e-7, "coefficient")
    expected = {"zero_error_pct": 0.001}
    question = Question(
        lab.transducer, lab.reference, "compression", *setup, 0.1, 3, None, lab.amplifier, expected
    )
    plan = make_plan(question).plan
    assert plan["cheapest"] == "A"
    for each in plan["sequences"][1:]:
        assert each["prediction"]["steps"][-1]["expanded_pct"] == pytest.approx(expected_pct(0.004))


def test_a_type_sample_gives_the_largest_of_the_specimens_that_its_limit_counts(lab):
    of = sample(lab)
    by_hand(lab, of, "from a workbook", 0.01)
    for serial, zero_return, reason in (("1", 0.002, ""), ("2", 0.003, ""), ("3", 0.009, "Damaged.")):
        certificate = full_calibration(lab, serial, zero_return)
        save_specimen(lab.technician, Specimen(sample=of, certificate=certificate, exclusion_reason=reason))
    run = choose(lab.technician, reduced_run(lab), {"reproducibility": release(lab, of).record})
    assert top_step(lab, run)["expanded_pct"] == pytest.approx(expected_pct(0.003))


def test_knowledge_that_rests_on_no_calibration_of_the_laboratory_sets_no_floor(lab):
    for record in (released(lab).record, data_sheet(lab, "reproducibility", 0.01).record):
        run = choose(lab.technician, reduced_run(lab), {"reproducibility": record})
        assert "floor_pct" not in lab.evaluate(run).document


@pytest.mark.slow
def test_a_quality_manager_declines_the_floor_and_the_justification_is_printed(lab, run, browse):
    calibration = run.calibration
    lab.submit(calibration)
    assert "Decline the floor" not in browse(lab.technician).get(calibration.get_absolute_url()).text
    manager = browse(lab.manager)
    assert "Decline the floor" in manager.get(f"/calibrations/{calibration.pk}/review/").text
    reason = "The zero return of last year came from a loose fitting."
    manager.post(f"/runs/{run.pk}/decline-floor/", {"reason": reason, "seen_version": run.version})
    calibration.refresh_from_db()
    assert (calibration.status, review.took_part(lab.manager, calibration)) == ("returned", False)
    assert current_budget(calibration.runs.get()) is None
    assert top_step(lab, run)["expanded_pct"] < 0.1
    lab.submit(calibration)
    assert reason in pdf_text(lab.rendered(review.issue(lab.manager, calibration, PASSWORD)))
    with pytest.raises(Conflict):
        floor.apply_floor(lab.manager, run)


def test_only_a_quality_manager_declines_it_and_only_with_a_reason(lab, run, api):
    with pytest.raises(PermissionDenied):
        floor.decline_floor(lab.technician, run, "It is too large.")
    with pytest.raises(ValidationError):
        floor.decline_floor(lab.manager, run, " ")
    with pytest.raises(Conflict, match="no floor"):
        floor.decline_floor(lab.manager, lab.measured_run(), "None to decline.")
    sent = {"method": run.method | {"floor_declined": "Mine."}}
    assert problem_fields(api(lab.technician).patch(f"/api/v1/runs/{run.pk}/", sent, "json")) == [
        "method.floor_declined"
    ]
    manager = api(lab.manager)
    assert (
        manager.post(f"/api/v1/runs/{run.pk}/decline-floor/", {"reason": "Mended."}, "json").status_code
        == 200
    )
    assert top_step(lab, run)["raised_to"] != "floor"
    assert manager.post(f"/api/v1/runs/{run.pk}/apply-floor/").status_code == 200
    assert top_step(lab, run)["raised_to"] == "floor"


def test_a_justification_lapses_with_the_source_that_it_was_given_for(lab, run):
    floor.decline_floor(lab.manager, run, "Mended.")
    full_calibration(lab, lab.transducer, 0.003)
    run = choose_best(lab.technician, save_run(lab.technician, run))
    assert top_step(lab, run)["expanded_pct"] == pytest.approx(expected_pct(0.003))
