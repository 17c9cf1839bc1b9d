"""Force standard machines, beyond cg-4's tables in the reference cases."""

from math import hypot, sqrt

import GTC
import pytest

import forcemath
from tests.forcemath.documents import CASES, REMOVE, changed, codes, column, refused_fields

WEIGHT = CASES["deadweight-published"]["input"]
LEVER = CASES["machine-budget-lever"]["input"]


@pytest.mark.parametrize("kind", ["mass", "conventional_mass"])
def test_the_weights_density_is_correlated_with_its_mass_as_gtc_finds_from_the_weighing(kind):
    density, air, gravity = GTC.ureal(7800, 60), GTC.ureal(1.1, 0.01), GTC.ureal(9.81, 1e-6)
    # Weighed in air of 1.17 kg/m³ against a reference of 8000 kg/m³.
    mass = GTC.ureal(100, 1e-4) * (1 - 1.17 / 8000) / (1 - 1.17 / density)
    given = mass if kind == "mass" else mass * (1 - 1.2 / density) / (1 - 1.2 / 8000)
    force = mass * gravity * (1 - air / density)
    quantities = {kind: given, "weight_density": density, "air_density": air, "gravity": gravity}
    document = {name: {"value": each.x, "u": each.u} for name, each in quantities.items()}
    result = forcemath.evaluate({"procedure": "deadweight", "air_density_at_weighing": 1.17} | document)
    assert result["force"] == pytest.approx(force.x, rel=1e-8)
    assert result["standard"] == pytest.approx(force.u, rel=1e-3)


def test_a_stack_does_not_average_its_weights():
    contributions = [each | {"relative_pct": 0} for each in LEVER["contributions"]]
    stack = changed(LEVER, {"kind": "deadweight", "ratio": REMOVE, "contributions": contributions})
    result = forcemath.evaluate(
        stack | {"weights": [stack["weights"][0] | {"nominal_force": force} for force in (10, 20, 30)]}
    )
    assert column(result, "force") == pytest.approx([10, 20, 30], abs=1e-5)
    assert column(result, "standard_pct") == pytest.approx([4.233e-4 / 2] * 3, rel=1e-3)


def test_a_stack_that_misses_its_nominal_force_carries_the_difference():
    light = changed(LEVER, {"weights.0.mass": 1019.332 * 0.9996})
    assert column(forcemath.evaluate(light), "expanded_pct") == pytest.approx([0.0053 + 0.04], abs=5e-5)
    assert "far_from_nominal" in codes(light)
    named = forcemath.evaluate(changed(light, {"weights.0.nominal_force": 99.96}))
    assert column(named, "expanded_pct") == pytest.approx([0.0053], abs=5e-5)
    assert refused_fields(changed(LEVER, {"weights.0.nominal_force": 10})) == ["weights.0.nominal_force"]


def test_corrections_absolute_parts_and_distributions():
    effects = {
        "contributions.1": {"effect": "friction", "distribution": "triangular", "absolute": 0.01},
        "contributions.2": {"effect": "temperature", "distribution": "expanded", "relative_pct": 0.01},
        "contributions.3.correction_pct": -0.02,
    }
    (step,) = forcemath.evaluate(changed(LEVER, effects))["steps"]
    assert step["force"] == pytest.approx(99.98, abs=1e-5)
    assert step["standard_pct"] == pytest.approx(
        hypot(2.1165e-4, 0.002, 1 / 99.98 / sqrt(6), 0.005), rel=1e-5
    )


def test_a_build_up_system_averages_only_what_is_shown_to_be_uncorrelated():
    document = {
        "procedure": "machine-budget",
        "kind": "build_up",
        "force_unit": "MN",
        "transducers": [{"force": 3, "calibration_expanded_pct": 0.02, "use_standard_pct": 0.03}] * 3,
        "contributions": [
            {"effect": effect, "distribution": "standard", "relative_pct": 0}
            for effect in ("alignment", "control")
        ],
    }
    assert column(forcemath.evaluate(document), "standard_pct") == pytest.approx([hypot(0.01, 0.03)])
    independent = forcemath.evaluate(document | {"use_uncorrelated": True})
    assert column(independent, "standard_pct") == pytest.approx([hypot(0.01, 0.03 / sqrt(3))])
    assert "transducers.1.force" in refused_fields(document | {"kind": "reference_transducer"})


@pytest.mark.parametrize(
    ("document", "changes", "field"),
    [
        (WEIGHT, {"mass": {"value": 1, "u": 0}}, "conventional_mass"),
        (WEIGHT, {"weight_density.value": 7.9}, "weight_density.value"),
        (WEIGHT, {"conventional_mass": REMOVE, "mass": {"value": 1000, "u": 0.0001}}, "mass.u"),
        (LEVER, {"ratio": REMOVE}, "ratio"),
        (LEVER, {"kind": "hydraulic"}, "contributions"),
        (LEVER, {"contributions.4.relative_pct": REMOVE}, "contributions.4.relative_pct"),
        (LEVER, {"gravity.value": 981}, "gravity.value"),
    ],
)
def test_budget_refusals(document, changes, field):
    assert refused_fields(changed(document, changes)) == [field]


def rows(standard, force, deviation=0.0, scatter=0.0, drift=0.0, decreasing=None):
    """Three positions, whose sample standard deviation in the machine is `scatter`. All in per cent."""
    return [
        {
            "standard": standard,
            "force": force,
            "position": 120 * (1 + side),
            "reference": -2 * (1 - drift / 200),
            "reference_after": -2 * (1 + drift / 200),
            "machine": -2 * (1 + deviation / 100) * (1 + side * scatter / 100),
        }
        | (
            {}
            if decreasing is None
            else {"reference_down": -2.002, "machine_down": -2.002 * (1 + decreasing / 100)}
        )
        for side in (-1, 0, 1)
    ]


def cmc(readings, **fields):
    document = {
        "procedure": "machine-cmc",
        "kind": "lever",
        "force_unit": "kN",
        "reference_expanded_pct": 0.004,
    }
    return document | {"readings": readings, "coverage": "two"} | fields


def test_drift_is_half_the_change_and_rectangular_unless_chosen():
    def drift(**fields):
        return forcemath.evaluate(cmc(rows("A", 10, drift=0.006), **fields))["points"][0]["components_pct"][
            "drift"
        ]

    assert drift() == pytest.approx(0.003 / sqrt(3))
    assert drift(drift_distribution="triangular") == pytest.approx(0.003 / sqrt(6))
    assert drift(drift_pct=0.001) == pytest.approx(0.003 / sqrt(3))
    assert drift(drift_pct=0.005) == pytest.approx(0.005 / sqrt(3))


def test_welch_satterthwaite_as_gtc_finds_it():
    (point,) = forcemath.evaluate(cmc(rows("A", 10, scatter=0.003), coverage="welch_satterthwaite"))["points"]
    total = GTC.ureal(0, 0.002) + GTC.ureal(0, 0.003, 2)
    assert point["degrees_of_freedom"] == pytest.approx(total.df)
    assert point["coverage_factor"] == pytest.approx(2.87, abs=0.005)  # JCGM 100, Table G.2, for 4.
    assert point["expanded_pct"] == pytest.approx(2.87 * total.u, rel=0.002)


def test_an_uncorrected_deviation_is_added_linearly_from_the_worse_direction():
    result = forcemath.evaluate(cmc(rows("A", 10, deviation=0.01, decreasing=-0.03)))
    assert column(result, "expanded_pct") == pytest.approx([0.004 + 0.03])
    assert "should_be_corrected" in codes(result)


def test_a_corrected_deviation_leaves_the_residuals_of_its_fit():
    # On the line 0.01 + 0.001 F, with residuals of +1, −2, +1 times 0.001.
    readings = [*rows("A", 10, 0.021), *rows("A", 20, 0.028), *rows("A", 30, 0.041)]
    result = forcemath.evaluate(cmc(readings, correction_degree=1))
    assert result["deviation_polynomial_pct"] == pytest.approx([0.01, 0.001])
    assert [each["correction_pct"] for each in result["points"]] == pytest.approx([-0.02, -0.03, -0.04])
    assert column(result, "expanded_pct") == pytest.approx([2 * hypot(0.002, 0.001 * sqrt(6))] * 3)
    assert refused_fields(cmc(readings, correction_degree=2)) == ["correction_degree"]


def test_the_fit_hides_no_local_error():
    readings = [row for force in range(1, 11) for row in rows("A", force, 0.02 * (force == 4))]
    expanded = column(forcemath.evaluate(cmc(readings, correction_degree=0)), "expanded_pct")
    assert expanded[3] == pytest.approx(2 * hypot(0.002, 0.018))


def test_no_cmc_lies_below_its_reference_value():
    readings = [
        row | dict.fromkeys(("reference", "reference_after"), -2 * (1 + side * 5e-5))
        for side, row in zip((-1, 0, 1), rows("A", 10, scatter=0.002), strict=True)
    ]
    document = cmc(readings, coverage="welch_satterthwaite", reference_expanded_pct=0.002)
    # JCGM 100, Table G.2, for the reference value's 2 degrees of freedom.
    reference = 4.53 * hypot(0.001, 0.005 / sqrt(3))
    assert column(forcemath.evaluate(document), "expanded_pct") == pytest.approx([reference], rel=0.002)
    assert "uneven_positions" in codes(changed(document, {"readings.1.position": 1}))


def test_overlapping_standards_add_their_difference():
    readings = [*rows("A", 10), *rows("A", 20), *rows("B", 20, 0.006), *rows("B", 40), *rows("C", 80)]
    result = forcemath.evaluate(cmc(readings))
    both = 2 * hypot(0.002, 0.003 / sqrt(3))
    assert column(result, "expanded_pct") == pytest.approx([both, both + 0.006, both, 0.004])
    assert {"standards_disagree", "no_overlap"} <= set(codes(result))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"readings.2.position": 0}, "readings.0.position"),
        ({"readings.2.position": -1e-9}, "readings.0.position"),
        ({"readings.1.machine": -0.2}, "readings.1.machine"),
        ({"readings.1.reference_after": REMOVE}, "readings.1.reference_after"),
        ({f"readings.{row}.reference_after": REMOVE for row in range(3)}, "readings.0.reference_after"),
        ({"kind": "build_up", "instability_expanded_pct": 0.01}, "transducer_expanded_pct"),
    ],
)
def test_cmc_refusals(changes, field):
    assert refused_fields(changed(cmc(rows("A", 10)), changes)) == [field]


def test_a_comparison_fails_above_one():
    document = CASES["machine-comparison"]["input"]
    result = forcemath.evaluate(document)
    assert (column(result, "compatible"), result["compatible"]) == ([True, False], False)
    assert codes(result) == {"not_compatible", "weak_reference"}
