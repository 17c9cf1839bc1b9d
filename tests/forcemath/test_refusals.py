from math import inf, nan

import pytest

import forcemath
from tests.forcemath.documents import REMOVE, case, ideal, refused_fields

A, B, C, D = "a-indication", "b-standard", "c-datasheet", "d-indication"
SAMPLE, SHEET = "apriori.reproducibility", "apriori.repeatability"


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [
        (A, "procedure", "iso-9001"),
        (A, "sequence", "E"),
        (A, "colour", "red"),
        (A, "cycles.0.colour", "red"),
        *((A, "cycles.1.up.4", bad) for bad in (nan, inf, "50499", None, True, 10**400, 0)),
        (A, "cycles.2.down.1", None),
        (A, "cycles.2.down.1", "20491"),
        (A, "cycles.2.down.3", 50483),
        (A, "cycles.2.down", REMOVE),
        (A, "cycles.0.down", [10485, 20491, 30489, 40491, None]),
        (A, "cycles.0.up", [10477, 20479]),
        (A, "cycles", []),
        (A, "forces.0", 0),
        (A, "forces.2", 20),
        (A, "forces", [10, 20]),
        (A, "forces", list(range(1, 202))),
        (A, "resolution", 0),
        (A, "reading_unit", "mV/V"),
        (A, "machine_expanded_pct", 0),
        (A, "machine_expanded_pct", [0.02, 0.02]),
        (A, "cmc_pct", [0.02]),
        (A, "indicator_expanded_pct", 0.01),
        (A, "temperature.max", 20),
        (A, "conformity.nominal_sensitivity", 1),
        (A, "apriori", []),
        (B, "degree", REMOVE),
        (B, "degree", 4),
        (B, "last_preload", REMOVE),
        (B, f"{SAMPLE}.specimens", 2),
        (B, f"{SAMPLE}.specimens", REMOVE),
        (B, f"{SAMPLE}.given_as", REMOVE),
        (B, f"{SAMPLE}.value_pct", [0.03]),
        (B, "apriori.hysteresis", {"source": "datasheet_limit", "value_pct": 0.1}),
        (C, "degree", 2),
        (C, SHEET, REMOVE),
        (C, f"{SHEET}.specimens", 6),
        (C, f"{SHEET}.factor_included", True),
        (C, f"{SHEET}.full_scale", 49),
        (C, "conformity.full_scale", 49),
        (C, "conformity.nominal_sensitivity", 0),
        (D, "evaluation", "standard"),
    ],
    ids=lambda value: "removed" if value is REMOVE else str(value)[:30],
)
def test_the_faulty_field_alone_is_named(name, field, value):
    assert refused_fields(case(name, {field: value})) == [field]


def test_a_smaller_factor_needs_a_reference():
    assert refused_fields(case(C, {f"{SHEET}.factor": 2.9})) == [f"{SHEET}.factor_reference"]


@pytest.mark.parametrize(
    ("inside", "outside"), [((19, 20), (18.9, 19.9)), ((22, 23), (22.1, 23.1)), ((20.1, 21.1), (20.1, 21.2))]
)
def test_when_the_temperature_coefficient_is_needed(inside, outside):
    accepted, refused = (
        case(A, {"temperature": {"min": low, "max": high}}) for low, high in (inside, outside)
    )
    assert forcemath.evaluate(accepted)["steps"][0]["components_pct"]["temperature"] == 0
    assert refused_fields(refused) == ["temperature.coefficient_pct_per_k"]


def test_all_problems_are_reported_at_once():
    changes = {
        "cycles.0.up.1": "x",
        "cycles.0.up.2": 0,
        "cycles.1.down": REMOVE,
        "cmc_pct": "x",
        "machine_expanded_pct": [0.02],
        "last_preload": REMOVE,
        "resolution": -1,
    }
    assert refused_fields(case(B, changes)) == sorted(changes)


def test_a_regression_that_changes_sign():
    assert refused_fields(ideal([1, 2, 3, 4, 5], lambda force: force**8, degree=2)) == ["degree"]
