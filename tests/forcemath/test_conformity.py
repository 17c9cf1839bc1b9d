import pytest

import forcemath
from forcemath.conformity import decide
from tests.forcemath.documents import case, column, ideal


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("deviation", "binary", "non_binary"),
    [
        (0.2, "pass", "pass"),  # In binary floats 0.2 + 0.1 exceeds 0.3.
        (0.200001, "fail", "conditional_pass"),
        (0.3, "fail", "conditional_pass"),
        (0.300001, "fail", "conditional_fail"),
        (0.4, "fail", "conditional_fail"),
        (0.400001, "fail", "fail"),
    ],
)
def test_boundaries(sign, deviation, binary, non_binary):
    assert decide(sign * deviation, 0.3, 0.1, "binary") == binary
    assert decide(sign * deviation, 0.3, 0.1, "non_binary") == non_binary


@pytest.mark.parametrize("rule", ["binary", "non_binary"])
@pytest.mark.parametrize(("limit", "decision"), [(0.085, "pass"), (0.0849, "fail")])
def test_simple_acceptance(rule, limit, decision):
    """The gauge shows 100.085 N for 100 N."""
    conformity = {"limit_pct": limit, "rule": rule, "guard_factor": 0}
    assert forcemath.evaluate(case("d-indication", {"conformity": conformity}))["decision"] == decision


def test_a_limit_of_full_scale_is_hyperbolic():
    assert column(forcemath.evaluate(case("c-datasheet")), "tolerance_limit_pct") == pytest.approx(
        [2.5, 2.5 / 3, 0.5]
    )


@pytest.mark.parametrize(("cmc", "decision"), [(0.9, "pass"), (1.1, "fail")])
def test_the_guard_band_takes_the_stated_uncertainty(cmc, decision):
    document = ideal([10, 20, 30], cmc_pct=cmc, conformity={"limit_pct": 1, "rule": "binary"})
    assert forcemath.evaluate(document)["decision"] == decision
