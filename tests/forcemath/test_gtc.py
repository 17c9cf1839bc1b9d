"""GTC propagates the raw readings through the guideline's measurement functions."""

from math import prod, sqrt
from statistics import fmean, stdev

import pytest
from GTC import type_b, ureal

import forcemath
from tests.forcemath.documents import case


def measured(document, step):
    """Sequence A at one step: mean deflection, f0, b′, u of the mean over positions, and ν."""
    cycles = document["cycles"]
    x1, x2, x3, x5 = (cycle["up"][step] - cycle["zero"] for cycle in cycles)
    top = fmean(cycles[index]["up"][-1] - cycles[index]["zero"] for index in (0, 2, 3))
    zero_error = max(abs(cycle["zero_after"] - cycle["zero"]) for cycle in cycles) / top
    hysteresis = 0.0
    if cycles[2]["down"][step] is not None:
        x4, x6 = (cycle["down"][step] - cycle["zero"] for cycle in cycles[2:])
        hysteresis = (abs(x4 - x3) / x3 + abs(x6 - x5) / x5) / 2
    rotation = stdev([x1, x3, x5]) / sqrt(3)
    return fmean([x1, x3, x5]), zero_error, abs(x2 - x1) / fmean([x1, x2]), rotation, hysteresis


def difference_of_readings(deflection, resolution):
    return ureal(deflection, type_b.uniform(resolution / 2)) - ureal(0, type_b.uniform(resolution / 2))


@pytest.mark.parametrize("step", range(5))
def test_error_of_indication_by_equation_3(step):
    document = case("a-indication", {"temperature": {"min": 24, "max": 25, "coefficient_pct_per_k": 0.02}})
    newtons = 1000 * document["forces"][step]
    mean, f0, repeatability, rotation, hysteresis = measured(document, step)
    half_widths = (repeatability * newtons, 0.0002 * 0.5 * newtons, hysteresis * newtons)
    errors = [ureal(0, u) for u in (f0 * newtons, rotation, *map(type_b.uniform, half_widths))]
    error = difference_of_readings(mean, 1.0) - ureal(newtons, 0.0002 * newtons / 2) + sum(errors)

    result = forcemath.evaluate(document)["steps"][step]
    assert 1000 * result["error"] == pytest.approx(error.x, rel=1e-9)
    assert 1000 * result["expanded"] == pytest.approx(2 * error.u, rel=1e-9)


@pytest.mark.parametrize("step", range(10))
@pytest.mark.parametrize(("evaluation", "share"), [("standard", 1), ("increasing_only", 1 / 3)])
def test_transmission_coefficient_by_equation_10(step, evaluation, share):
    amplifier = {"indicator_expanded_pct": 0.004, "adapter_expanded_pct": 0.006}
    # Equation 14 as it is printed. What edition 2 adds is in test_rulings.
    document = case("published-readings", {"rulings": 1, "degree": 1, "evaluation": evaluation, **amplifier})
    force = document["forces"][step]
    mean, f0, repeatability, rotation, hysteresis = measured(document, step)
    half_widths = (repeatability, 0.0001 * 0.25, share * hysteresis)
    corrections = [ureal(1, w) for w in (f0, rotation / mean, *map(type_b.uniform, half_widths))]
    chain = ureal(force, 0.00001 * force) * ureal(1, 0.00002) * ureal(1, 0.00003)
    coefficient = difference_of_readings(mean, 0.00001) / chain * prod(corrections)

    result = forcemath.evaluate(document)["steps"][step]
    assert result["coefficient"] == pytest.approx(coefficient.x, rel=1e-12)
    assert result["expanded_pct"] == pytest.approx(200 * coefficient.u / coefficient.x, rel=1e-9)
    rows = [row["half_width_pct"] / row["divisor"] for row in result["budget"]]
    assert sqrt(sum(w**2 for w in rows)) == pytest.approx(100 * coefficient.u / coefficient.x, rel=1e-9)
