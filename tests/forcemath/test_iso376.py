"""ISO 376, beyond the reference cases."""

import pytest
from numpy.polynomial.polynomial import polyval

import forcemath
from forcemath.iso376.preview import preview
from tests.forcemath.documents import CASES, REMOVE, changed, codes, column, refused_fields

ANNEX_A = CASES["iso376-published"]["input"]
FORCES = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
# From laboratories' published tables: b, b′, f_c, f0, ν, c, W of the force, and the smallest force in r.
TABLE = {
    "00": (0.05, 0.025, 0.025, 0.012, 0.07, 0.025, 0.01, 4000),
    "0.5": (0.10, 0.05, 0.05, 0.025, 0.15, 0.05, 0.02, 2000),
    "1": (0.20, 0.10, 0.10, 0.05, 0.30, 0.10, 0.05, 1000),
    "2": (0.40, 0.20, 0.20, 0.10, 0.50, 0.20, 0.10, 500),
}
CRITERIA = ("reproducibility", "repeatability", "fit", "zero", "hysteresis", "creep", "force", "resolution")


def instrument(case="C", forces=FORCES, **pct):
    """It reads F exactly, but for the errors named: b, b′, f_c and ν at the lowest step, in per cent."""
    b, repeat, fit, nu = (pct.get(name, 0) / 100 for name in (*CRITERIA[:3], "hysteresis"))
    # Through the origin, the lowest step pulls the line by its share of ΣF².
    pull = forces[0] ** 2 / sum(force**2 for force in forces)
    mean = forces[0] * (1 + fit * 1 / (1 - pull * (1 + fit)))
    first, third, fifth = mean * (1 - b / 3), mean * (1 - b / 3), mean * (1 + 2 * b / 3)
    lowest = (first, first * (2 + repeat) / (2 - repeat), third, fifth)
    cycles = [
        {"position": position, "zero": 0, "up": [low, *forces[1:]], "zero_after": pct.get("zero", 0)}
        | ({"down": [low * (1 + nu), *forces[1:-1], None]} if position else {})
        for position, low in zip((0, 0, 120, 240), lowest, strict=True)
    ]
    return {
        "procedure": "iso-376",
        "case": case,
        **({"degree": 1, "through_origin": True} if case in "CD" else {}),
        "force_unit": "kN",
        "reading_unit": "kN",
        "resolution": mean * pct.get("resolution", 1e-5) / 100,
        "forces": forces,
        "cycles": cycles,
        "creep": {"at_30s": 0, "at_300s": pct.get("creep", 0)},
        "machine_expanded_pct": pct.get("force", 0.001),
        "temperature": {"min": 20, "max": 20},
    }


def found(document, name):
    return next(each for each in forcemath.evaluate(document)["classes"] if each["name"] == name)


def limits(name):
    *listed, digits = TABLE[name]
    return dict(zip(CRITERIA, (*listed, 100 / digits), strict=True))


@pytest.mark.parametrize(
    ("name", "printed", "expanded"),
    [
        ("00", (0.005, 0.017, 0.014, 0.010, 0.014, 0.012, 0.025), 0.08),
        ("0.5", (0.010, 0.033, 0.029, 0.020, 0.029, 0.025, 0.050), 0.16),
        ("1", (0.025, 0.067, 0.058, 0.041, 0.058, 0.050, 0.100), 0.32),
        ("2", (0.050, 0.133, 0.115, 0.082, 0.115, 0.100, 0.200), 0.64),
    ],
)
def test_cg4_table_6_1_an_instrument_on_every_limit(name, printed, expanded):
    document = instrument(**limits(name))
    step = forcemath.evaluate(document)["steps"][0]
    components = [value for key, value in step["components_pct"].items() if key != "temperature"]
    assert components == pytest.approx(printed, abs=0.0005)
    assert 2 * step["standard_pct"] == pytest.approx(expanded, abs=0.005)
    assert found(document, name)["lowest_force"] == 10


@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize("name", TABLE)
def test_each_limit_from_both_sides(name, criterion):
    case, limit = "D" if criterion == "hysteresis" else "C", limits(name)[criterion]
    assert found(instrument(case, **{criterion: limit}), name) == {
        "name": name,
        "lowest_force": 10,
        "failing_force": None,
        "limited_by": [],
    }
    beyond = found(instrument(case, **{criterion: limit * 1.0001}), name)
    whole_range = criterion in ("zero", "creep", "force")
    assert beyond["limited_by"] == [criterion]
    assert (beyond["lowest_force"], beyond["failing_force"]) == ((None, 100) if whole_range else (20, 10))


@pytest.mark.parametrize(
    ("case", "ignored"), [("A", "hysteresis"), ("B", "creep"), ("C", "hysteresis"), ("D", "creep")]
)
def test_a_case_is_judged_on_creep_or_on_reversibility(case, ignored):
    assert found(instrument(case, **{ignored: 1}), "00")["lowest_force"] == 10


def test_a_class_must_reach_half_of_the_top_step_and_starts_at_two_per_cent():
    assert found(instrument("A", [40, 50, 100], reproducibility=1), "2")["lowest_force"] == 50
    short = found(instrument("A", [40, 51, 100], reproducibility=1), "2")
    assert (short["lowest_force"], short["limited_by"]) == (None, ["reproducibility"])
    assert found(instrument("A", [60, 80, 100]), "2")["limited_by"] == ["range"]
    assert found(instrument() | {"nominal_force": 500}, "00")["lowest_force"] == 10
    large = found(instrument() | {"nominal_force": 501}, "00")
    assert (large["lowest_force"], large["limited_by"]) == (20, ["nominal_force"])


def test_the_inverse_polynomial_gives_annex_as_forces_back():
    result = forcemath.evaluate(ANNEX_A)
    printed = [0.20010, 0.40031, 0.60052, 0.80073, 1.00094, 1.20115, 1.40136, 1.60158, 1.80179, 2.00201]
    assert polyval(printed, result["inverse_polynomial"]) == pytest.approx(ANNEX_A["forces"], abs=0.00006)


def test_the_cmc_is_a_floor_and_the_line_stays():
    result = forcemath.evaluate(ANNEX_A | {"cmc_pct": 0.02})
    assert column(result, "expanded_pct") == pytest.approx([0.032, *[0.02] * 9], abs=0.0005)
    assert result["uncertainty_line"]["slope"] == pytest.approx(0.000092, abs=5e-7)
    assert "raised_to_cmc" in codes(result)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"creep": REMOVE}, "creep"),
        ({"degree": REMOVE}, "degree"),
        ({"case": "A"}, "degree"),
        ({"nominal_force": 0.5}, "nominal_force"),
        ({"case": "D", "cycles.2.down": REMOVE, "cycles.3.down": REMOVE}, "cycles.2.down"),
        ({"cycles.3.down": REMOVE}, "cycles.3.down"),
        ({"cycles.1.up.4": 0}, "cycles.1.up.4"),
        ({"temperature": {"min": 19, "max": 20.5}}, "temperature.coefficient_pct_per_k"),
    ],
)
def test_refusals(changes, field):
    assert field in refused_fields(changed(ANNEX_A, changes))


def test_interpolation_needs_eight_steps():
    assert refused_fields(instrument("C", FORCES[3:])) == ["forces"]
    assert forcemath.evaluate(instrument("C", FORCES[2:]))["polynomial"] == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"temperature.min": 17.9, "temperature.max": 18.5}, "temperature_range"),
        ({"temperature.max": 21.8}, "temperature_drift"),
        ({"cycles.3.position": 120}, "too_few_positions"),
        ({"cycles.1.up.9": 2.00227}, "above_uncertainty_line"),
        ({"loading": {"preloads": 2}}, "preloads"),
        ({"temperature.coefficient_pct_per_k": REMOVE}, "no_temperature_coefficient"),
    ],
)
def test_findings(changes, code):
    assert codes(ANNEX_A) == {"no_thermometer_uncertainty"}
    assert code in codes(forcemath.evaluate(changed(ANNEX_A, changes)))


def test_the_preview_has_what_is_read_so_far():
    live = preview(changed(ANNEX_A, {"cycles.3.up.9": None}))
    assert live["steps"][0]["repeatability_pct"] == pytest.approx(100 * 0.00004 / 0.20011)
    assert (live["steps"][9]["reproducibility_pct"], live["provisional"]) == (None, True)
    assert preview(ANNEX_A)["steps"][0]["expanded_pct"] == pytest.approx(0.032, abs=0.0005)
