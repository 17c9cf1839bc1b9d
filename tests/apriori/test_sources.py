"""A run's sources of a priori values, and its history."""

from math import sqrt

import pytest
from django.core.exceptions import ValidationError

from apriori.fit import specimen_from
from apriori.services import limits
from apriori.services.choice import choose, choose_best
from apriori.sources.ranking import ranking
from calibrations.models import Calibration
from calibrations.services.runs import save_run
from certificates.services import amendment, review
from labsite.demo.simulation import Transducer
from tests.apriori.records import (
    SMALL,
    by_hand,
    data_sheet,
    full_calibration,
    reduced_run,
    release,
    released,
    sample,
)
from tests.lab import FORCES, PASSWORD
from tests.web import submit


def codes(lab, run):
    return {each["code"] for each in lab.evaluate(run).result["findings"]}


def test_every_source_is_listed_with_the_w_that_it_then_gives_and_the_best_is_preselected(lab, api, browse):
    limit, earlier = released(lab), full_calibration(lab, lab.transducer)
    sheet, run = data_sheet(lab, "reproducibility", 0.09), reduced_run(lab)
    (choice,) = api(lab.reader).get(f"/api/v1/runs/{run.pk}/sources/").json()["choices"]
    # t · 0.01; twice w_rot of 0, +0.015 and −0.009; three times a span over 3.
    components = {
        limit.record: 0.04303,
        f"certificate:{earlier.pk}": 2 * 0.012124 / sqrt(3),
        sheet.record: 0.09,
    }
    assert [(each["record"], each["best"]) for each in choice["candidates"]] == list(
        zip(components, [False, True, False], strict=True)
    )
    assert (
        f'value="certificate:{earlier.pk}" checked'
        in browse(lab.technician).get(f"/runs/{run.pk}/sources/").text
    )
    for candidate in choice["candidates"]:
        steps = lab.evaluate(choose(lab.technician, run, {"reproducibility": candidate["record"]})).result[
            "steps"
        ]
        assert steps[0]["components_pct"]["reproducibility"] == pytest.approx(
            components[candidate["record"]], rel=2e-3
        )
        assert candidate["prediction"]["largest_expanded_pct"] == pytest.approx(
            max(each["expanded_pct"] for each in steps)
        )


def test_with_none_it_says_how_to_get_one(lab, browse):
    run = reduced_run(lab)
    assert (
        "No source applies. Any of these gives you one"
        in browse(lab.technician).get(f"/runs/{run.pk}/sources/").text
    )
    with pytest.raises(ValidationError, match="Add a data sheet value"):
        choose_best(lab.technician, run)


@pytest.mark.parametrize(
    ("details", "forces", "reason"),
    [
        (lambda lab: {"direction": "tension"}, FORCES, "other direction"),
        (lambda lab: {"machine": lab.deadweight}, SMALL, "another machine"),
        (lambda lab: {}, [10, 40, 60, 80, 100], "10 kN"),
        (lambda lab: {}, [20, 30, 40, 50, 60], "partial range"),
    ],
)
def test_a_limit_is_not_used_outside_its_direction_machine_or_range(lab, details, forces, reason):
    limit = released(lab)
    run = reduced_run(lab, readings=Transducer(2, 5).readings("B", forces, 1), **details(lab))
    assert ranking(run).choices[0].candidates == []
    with pytest.raises(ValidationError, match=reason):
        choose(lab.technician, run, {"reproducibility": limit.record})


def test_a_value_that_names_a_record_must_be_that_records(lab):
    released(lab)
    run = choose_best(lab.technician, reduced_run(lab))
    run.method["apriori"]["reproducibility"]["value_pct"] = 0.001
    with pytest.raises(ValidationError, match="This is not what"):
        lab.evaluate(save_run(lab.technician, run))


@pytest.mark.parametrize("fate", ["withdrawn", "superseded"])
def test_a_limit_that_ends_stops_an_approval_and_changes_nothing_issued(lab, browse, fate):
    limit = released(lab)
    issued = lab.issue(choose_best(lab.technician, reduced_run(lab)).calibration)
    lab.submit(waiting := choose_best(lab.technician, reduced_run(lab)).calibration)
    if fate == "withdrawn":
        limits.withdraw(lab.manager, limit, "The design has changed.")
    else:
        by_hand(lab, limit.sample, "4", 0.01)
        release(lab, limit.sample)
    with pytest.raises(ValidationError, match=fate):
        review.issue(lab.manager, Calibration.objects.get(pk=waiting.pk), PASSWORD)
    page = browse(lab.reader).get(issued.get_absolute_url()).text
    assert str(limit) in page
    assert "Checked just now" in page


def test_the_set_up_form_keeps_the_chosen_source(lab, browse):
    limit = released(lab)
    run = choose_best(lab.technician, reduced_run(lab))
    client, url = browse(lab.technician), f"/runs/{run.pk}/edit/"
    saved = submit(client, url, {"mounting_parts": "Another"})
    run.refresh_from_db()
    assert (saved.url, run.method["apriori"]["reproducibility"]["record"]) == (
        run.get_absolute_url(),
        limit.record,
    )
    assert submit(client, url, {"direction": "tension"}).url == f"/runs/{run.pk}/sources/"


def test_a_data_sheets_full_scale_is_the_nominal_force(lab):
    data_sheet(lab, "reproducibility", 0.03, refers_to="nominal_force", source="datasheet_typical")
    run = reduced_run(lab, readings=Transducer(1, 5).readings("B", [10, 20, 30, 40, 50], 1))
    steps = lab.evaluate(choose_best(lab.technician, run)).result["steps"]
    assert steps[1]["components_pct"]["reproducibility"] == pytest.approx(5 * 0.03 / 3 * 100 / 20)


def test_an_earlier_calibration_on_a_better_machine_gets_footnote_10s_warning(lab):
    full_calibration(lab, lab.transducer, forces=SMALL, machine=lab.deadweight, top=2)
    run = reduced_run(lab, readings=Transducer(2, 5).readings("B", SMALL, 1))
    assert "better machine, with 0.002 % against 0.02 %" in ranking(run).choices[0].candidates[0].warnings[0]
    assert "better_machine" in codes(lab, choose_best(lab.technician, run))


def test_only_the_latest_valid_full_calibration_is_a_source(lab):
    older, latest = (full_calibration(lab, lab.transducer, days) for days in (400, 30))
    run = reduced_run(lab)
    assert [each.source.reference for each in ranking(run).choices[0].candidates] == [latest.number]
    amendment.withdraw(lab.manager, latest, "Wrong")
    assert [each.source.reference for each in ranking(run).choices[0].candidates] == [older.number]


def test_the_history_check_finds_jumps_and_a_claim_below_the_full_calibration(lab, browse):
    full_calibration(lab, lab.transducer, 400, rotation=1e-3)
    history = {"zero_signal_jump", "sensitivity_jump", "smaller_than_full_calibration"}
    assert codes(lab, lab.measured_run()) & history == set()
    assert codes(lab, lab.measured_run(zero_signal="0.05")) & history == {"zero_signal_jump"}
    assert codes(lab, lab.measured_run(readings=Transducer(2.02, 5).readings("A", FORCES, 1))) & history == {
        "sensitivity_jump"
    }
    sheet = data_sheet(lab, "reproducibility", 0.001)
    run = choose(lab.technician, reduced_run(lab), {"reproducibility": sheet.record})
    assert codes(lab, run) & history == {"smaller_than_full_calibration"}
    lab.issue(run.calibration)
    chart, page = f"/budgets/{run.budgets.first().pk}/history.svg", browse(lab.reader)
    assert chart in page.get(lab.transducer.get_absolute_url()).text
    assert page.get(chart)["Content-Type"] == "image/svg+xml"


def test_a_source_below_what_the_instrument_itself_showed_comes_last(lab):
    earlier, sheet = (
        full_calibration(lab, lab.transducer, 0, rotation=5e-3),
        data_sheet(lab, "reproducibility", 0.03),
    )
    run = reduced_run(lab)
    own, contradicted = ranking(run).choices[0].candidates
    assert (own.best, own.source.reference, own.warnings) == (True, earlier.number, [])
    assert contradicted.warnings == [
        f"This instrument showed more than that in {earlier.number} (section 1)."
    ]
    chosen = choose(lab.technician, run, {"reproducibility": sheet.record})
    assert "smaller_than_full_calibration" in codes(lab, chosen)  # Though both are of one day.


def issued_with(lab, change, decimals=7):
    readings = Transducer(2.001, decimals, noise=0, hysteresis=4e-3).readings("A", FORCES, 1)
    for cycle in readings["cycles"]:
        change(cycle)
    calibration = lab.open(lab.transducer, 30, justification="As the customer asked.")
    return lab.issued(calibration=calibration, readings=readings, resolution=10**-decimals)


def test_a_sequence_a_that_was_never_turned_is_neither_source_nor_specimen(lab):
    certificate = issued_with(lab, lambda cycle: cycle.update(position="0"))
    assert ranking(reduced_run(lab)).choices[0].candidates == []
    with pytest.raises(ValidationError, match="three mounting positions"):
        specimen_from(sample(lab), certificate)


def test_a_copied_top_reading_is_no_hysteresis_of_zero(lab, browse):
    earlier = issued_with(
        lab, lambda cycle: "down" in cycle and cycle["down"].__setitem__(-1, cycle["up"][-1])
    )
    run = choose_best(lab.technician, reduced_run(lab, "D"))
    # The loop is 4 · (1 − F/Fmax) · 0.4 % of the reading: 0.32 % at 80 kN.
    assert run.method["apriori"]["hysteresis"]["value_pct"][-2:] == pytest.approx([0.32, 0.32], abs=1e-3)
    assert lab.issue(run.calibration).number in browse(lab.reader).get(earlier.get_absolute_url()).text


def test_a_coarse_display_gives_one_digit_rather_than_zero(lab):
    issued_with(lab, lambda cycle: None, decimals=3)
    values = choose_best(lab.technician, reduced_run(lab, "C")).method["apriori"]
    # 0.001 mV/V of 2.001 mV/V.
    assert values["repeatability"]["value_pct"][-1] == pytest.approx(0.04998, abs=2e-5)
    assert values["reproducibility"]["value_pct"][-1] == pytest.approx(0.04998 / 3, abs=2e-5)


def test_the_reviewer_hears_of_evidence_against_the_limit(lab, browse):
    limit = released(lab)
    lab.submit(calibration := choose_best(lab.technician, reduced_run(lab)).calibration)
    by_hand(lab, limit.sample, "poor", 0.05)
    page = browse(lab.manager).get(f"/calibrations/{calibration.pk}/review/").text
    assert "A priori reproducibility</a>: New evidence questions this limit" in page


def test_a_correction_keeps_a_limit_that_has_been_superseded_since(lab):
    limit = released(lab)
    old = lab.issue(choose_best(lab.technician, reduced_run(lab)).calibration)
    release(lab, limit.sample, "of_full_scale")
    new = lab.issue(amendment.open_correction(lab.technician, old, "A typo."))
    assert new.content["runs"][0]["result"]["steps"] == old.content["runs"][0]["result"]["steps"]
    assert [each.reference for each in ranking(reduced_run(lab)).choices[0].refused] == [str(limit)]


def test_a_withdrawn_source_is_named_on_what_relied_on_it(lab, browse):
    earlier = full_calibration(lab, lab.transducer)
    waiting, run = (choose_best(lab.technician, reduced_run(lab)) for _each in range(2))
    relied = lab.issue(run.calibration)
    amendment.withdraw(lab.manager, earlier, "The machine was faulty.")
    assert (
        "from a certificate that is no longer valid" in browse(lab.reader).get(relied.get_absolute_url()).text
    )
    with pytest.raises(ValidationError, match=f"{earlier.number} is no source for this run"):
        lab.evaluate(waiting)
