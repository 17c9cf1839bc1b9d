"""Which sequence meets a target."""

import pytest

from procedures.dkd33.planner.plans import Question, make_plan
from tests.apriori.records import (
    data_sheet,
    full_calibration,
)
from tests.lab import FORCES


def test_the_planner_picks_the_quickest_sequence_that_meets_the_target(lab, api):
    question = {
        "instrument": lab.transducer.pk,
        "machine": lab.reference.pk,
        "amplifier": lab.amplifier.pk,
        "direction": "compression",
        "forces": FORCES,
        "force_unit": "kN",
        "reading_unit": "mV/V",
        "resolution": 1e-7,
        "model": "coefficient",
        "degree": 3,
    }

    def plan(target, **more):
        return api(lab.reader).post("/api/v1/plan/", question | {"target_pct": target} | more).json()

    blind = plan(1)
    assert (blind["cheapest"], [bool(each["prediction"]) for each in blind["sequences"]]) == (
        None,
        [True, False, False, False],
    )
    earlier = full_calibration(lab, lab.transducer, rotation=1e-3)
    stated = max(step["expanded_pct"] for step in earlier.content["runs"][0]["result"]["steps"])
    answer = plan(1)
    assert answer["sequences"][0]["prediction"]["largest_expanded_pct"] == pytest.approx(stated, rel=0.01)
    assert {(each["basis"], each["reference"]) for each in answer["rests_on"]} == {
        ("own_calibration", earlier.number)
    }
    # Mounting 900 s; three preloads of 60 s + 30 s; nine readings and a zero of 30 s each.
    assert (answer["cheapest"], answer["sequences"][2]["time"]["total_seconds"]) == ("C", 900 + 270 + 300)
    assert [plan(stated * 1.02)["cheapest"], plan(0.01)["cheapest"]] == ["A", None]
    for field, value in {
        "target_pct": -1,
        "resolution": 0,
        "forces": [1, "x", 3],
        "timing": 3,
        "expected": {"x": 1},
    }.items():
        assert plan(1, **{field: value})["problems"][0]["field"].startswith(field)


def test_the_planner_recommends_nothing_that_sequence_a_would_contradict(lab):
    data_sheet(lab, "reproducibility", 0.03)
    expected = {"sensitivity": 0.02, "zero_error_pct": 0, "repeatability_pct": 0, "hysteresis_pct": 0}
    setup = (lab.transducer, lab.reference, "compression", FORCES, "kN", "mV/V", 1e-7, "coefficient")
    for rotation, cheapest in ((0.2, None), (0.02, "B")):
        question = Question(*setup, target_pct=0.1, degree=1, expected=expected | {"rotation_pct": rotation})
        assert make_plan(question).plan["cheapest"] == cheapest
