"""Each finding, from both sides of its limit."""

from random import Random
from timeit import repeat

import pytest

from forcemath.dkd33.departures import _has_even_steps
from tests.forcemath.documents import case, codes, ideal

A, B, C = "published-readings", "b-standard", "c-datasheet"
FIRST = "a-fails-first-edition"
FACTOR = "apriori.repeatability.factor"


def temperature(lowest, highest):
    return {"temperature": {"min": lowest, "max": highest, "coefficient_pct_per_k": 0.01}}


def loading(**fields):
    return {"loading": fields}


def positions(*degrees):
    return {f"cycles.{index}.position": position for index, position in enumerate(degrees)}


def scaled_forces(scale):
    return {"forces": [force * scale for force in (10, 20, 30, 40, 50)]}


@pytest.mark.parametrize(
    ("code", "name", "inside", "outside"),
    [
        ("temperature_range", A, temperature(18, 19), temperature(17.9, 19)),
        ("temperature_range", A, temperature(27, 28), temperature(27, 28.1)),
        ("temperature_drift", A, temperature(20.1, 22.1), temperature(20.1, 22.2)),
        ("position_changed", B, positions(0, 360), positions(0, 1)),
        ("position_changed", B, positions(-120.1, 239.9), positions(-120.1, 240)),
        ("too_few_positions", A, positions(0, 0, 120, -120), positions(0, 0, 120, 360)),
        ("uneven_positions", A, positions(0, 0, 121, 241), positions(0, 0, 122, 241)),
        ("uneven_positions", A, positions(0, 0, 120, 241), positions(0, 0, 121, 242)),
        ("too_few_preloads", B, loading(preloads=2), loading(preloads=1)),
        (
            "too_few_preloads",
            B,
            loading(preloads=3, both_directions=True),
            loading(preloads=2, both_directions=True),
        ),
        (
            "too_few_preloads",
            B,
            loading(preloads=2, both_directions=True, last_direction_known=True),
            loading(preloads=1, both_directions=True, last_direction_known=True),
        ),
        (
            "no_preload_after_rotation",
            A,
            loading(preloads_after_rotation=1),
            loading(preloads_after_rotation=0),
        ),
        ("no_thermal_equilibrium", B, loading(thermal_equilibrium=True), loading(thermal_equilibrium=False)),
        ("short_preload", B, loading(preload_seconds=60), loading(preload_seconds=59)),
        ("short_dwell", B, loading(dwell_seconds=30), loading(dwell_seconds=29)),
        ("zero_wait", B, loading(zero_wait_seconds=20), loading(zero_wait_seconds=19)),
        ("zero_wait", B, loading(zero_wait_seconds=40), loading(zero_wait_seconds=41)),
        ("reference_standard", B, {}, {"reference_standard": True}),
        # At 2 kN, |f_c| = 0.0392 % and w = 0.0229 % without the machine: W must be 0.0636 % to close the gap.
        ("high_quality_device", FIRST, {"machine_expanded_pct": 0.063}, {"machine_expanded_pct": 0.064}),
        ("implausible_deviation", "a-indication", scaled_forces(1 / 1.19), scaled_forces(1 / 1.21)),
        (
            "implausible_nominal_sensitivity",
            C,
            {"conformity.nominal_sensitivity": 0.04 / 1.19},
            {"conformity.nominal_sensitivity": 0.04 / 1.21},
        ),
        (
            "apriori_zero",
            C,
            {"apriori.repeatability.value_pct": [0, 0, 0.01]},
            {"apriori.repeatability.value_pct": 0},
        ),
        ("smaller_factor", C, {FACTOR: 3}, {FACTOR: 2.9, f"{FACTOR}_reference": "QM 7.6"}),
        ("preload_not_used", A, {}, {"last_preload": {"zero": 0, "zero_after": 0.0001}}),
        # The smallest W of this case is 0.00904 %.
        ("raised_to_cmc", FIRST, {"cmc_pct": 0.009}, {"cmc_pct": 0.0091}),
    ],
)
def test_limit(code, name, inside, outside):
    assert code not in codes(case(name, inside))
    assert code in codes(case(name, outside))


@pytest.mark.parametrize(
    ("forces", "even"),
    [
        ([20, 40, 60, 80, 100], True),
        ([10, 20, 40, 60, 80, 100], True),
        ([1, 2, 5, 10, 20, 40, 60, 80, 100], True),
        ([0.5, 20, 36, 52, 68, 84, 100], False),
        ([4, 20, 36, 52, 68, 84, 100], True),
        ([10, 30, 47.5, 65, 82.5, 100], False),
        ([11, 30, 47.5, 65, 82.5, 100], True),
        ([20, 42, 60, 78, 100], True),
        ([20, 42.1, 60, 80, 100], False),
        ([20, 40, 60, 77.9, 100], False),
        ([1, 60, 70, 80, 90, 100], False),
        ([5, 10, 20, 50, 100], False),
        ([0.5 * step for step in range(1, 201)], True),
    ],
)
def test_a_cubic_needs_five_even_steps(forces, even):
    assert ("uneven_steps_for_cubic" not in codes(ideal(forces, degree=3))) == even


def test_a_gap_may_be_half_as_wide_again_as_the_mean():
    assert "uneven_steps" not in codes(ideal([20, 40, 100]))
    assert "uneven_steps" in codes(ideal([20, 39, 100]))


def test_even_steps_agree_with_an_exhaustive_search():
    def exhaustive(forces):
        return any(
            lowest - forces[0] <= 1.1 * spacing
            and all(any(abs(f - lowest - i * spacing) <= 0.1 * spacing for f in forces) for i in range(n))
            for lowest in forces[:-1]
            for n in range(4, len(forces))
            for spacing in [(forces[-1] - lowest) / n]
        )

    random = Random(3)
    samples = [sorted(random.uniform(1, 100) for _ in range(random.randint(5, 16))) for _ in range(300)]
    expected = list(map(exhaustive, samples))
    assert 30 < sum(expected) < 270
    assert [_has_even_steps(forces, 5) for forces in samples] == expected


def test_the_search_for_even_steps_is_quick_at_200_steps():
    forces = [*(1 + step / 1000 for step in range(100)), *(99 + step / 100 for step in range(100))]
    assert not _has_even_steps(forces, 5)
    assert min(repeat(lambda: _has_even_steps(forces, 5), number=1, repeat=5)) < 0.01
