from math import sqrt

import pytest

import forcemath
from tests.forcemath.documents import case, cells_in_order, changed, column, get, ideal


def test_the_cmc_is_a_floor_step_by_step():
    """Without it W is 0.2340, 0.2337 and 0.2336 %, and the errors are 0.085, 0.02 and -0.048 %."""
    result = forcemath.evaluate(case("d-indication", {"cmc_pct": [0.3, 0.2, 0.25]}))
    assert column(result, "expanded_pct") == pytest.approx([0.3, 0.23368842, 0.25])
    assert column(result, "calculated_expanded_pct") == pytest.approx([0.233973093, 0.23368842, 0.233597207])
    assert column(result, "expanded") == pytest.approx([0.0003, 0.00070106526, 0.00125])
    assert column(result, "margin_pct") == pytest.approx([0.385, 0.25368842, 0.298])
    assert result["limit_of_reading_pct"] == 0.39


def test_a_cubic_at_30_mn_in_newtons():
    a, b, c = 2 / 30e6, 3e-18, -4e-26
    document = ideal(
        [3e6 * n for n in range(1, 11)], lambda f: a * f + b * f**2 + c * f**3, degree=3, force_unit="N"
    )
    result = forcemath.evaluate(document)
    assert result["polynomial"] == pytest.approx([0, a, b, c], rel=1e-9, abs=0)
    assert column(result, "fit_deviation_pct") == pytest.approx([0] * 10, abs=1e-11)


def test_the_inverse_polynomial_gives_force_from_deflection():
    forces = [10 * x + 0.1 * x**2 for x in (1, 2, 3, 4, 5)]
    document = ideal(forces, lambda force: (sqrt(100 + 0.4 * force) - 10) / 0.2, degree=2)
    assert forcemath.evaluate(document)["inverse_polynomial"] == pytest.approx([0, 10, 0.1], rel=1e-9)


@pytest.mark.parametrize(
    ("unit", "newtons"), [("N", 1), ("kN", 1e3), ("MN", 1e6), ("kgf", 9.80665), ("lbf", 0.45359237 * 9.80665)]
)
def test_units(unit, newtons):
    fields = {"model": "indication", "force_unit": "kN", "reading_unit": unit, "resolution": 1 / newtons}
    result = forcemath.evaluate(ideal([1, 2, 4], lambda force: 1001 * force / newtons, **fields))
    assert column(result, "error") == pytest.approx([0.001, 0.002, 0.004], rel=1e-9)
    assert column(result, "components_pct.resolution") == pytest.approx(
        [0.1 / sqrt(6) / f for f in (1, 2, 4)]
    )


@pytest.mark.parametrize("name", ["a-fails", "a-indication", "b-decreasing", "c-datasheet"])
def test_the_sign_of_the_signal_changes_no_uncertainty_or_decision(name):
    document = case(name)
    mirrored = changed(document, {field: -get(document, field) for field in cells_in_order(document)})
    result, mirror = forcemath.evaluate(document), forcemath.evaluate(mirrored)
    assert mirror["sensitivity"] == -result["sensitivity"]
    for field in ("expanded_pct", "margin_pct", "error", "decision"):
        assert column(mirror, field) == column(result, field)


def test_the_thermometer_widens_the_temperature_range():
    temperature = {"min": 24, "max": 25, "coefficient_pct_per_k": -0.02, "thermometer_expanded": 0.25}
    result = forcemath.evaluate(case("c-datasheet", {"temperature": temperature}))
    assert column(result, "components_pct.temperature") == pytest.approx([0.015 / sqrt(3)] * 3)


def test_a_top_step_read_again_has_a_hysteresis():
    result = forcemath.evaluate(case("c-datasheet", {"cycles.0.down.2": 1.99444}))
    assert result["steps"][2]["components_pct"]["hysteresis"] == pytest.approx(0.1 / 2.00157 / sqrt(3))
