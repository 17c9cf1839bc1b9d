from math import sqrt

import pytest

import forcemath
from tests.forcemath.documents import case, codes, column


def with_reproducibility(**fields):
    value = {"value_pct": 0.06, "given_as": "standard_uncertainty", **fields}
    return case("c-datasheet", {"apriori.reproducibility": value})


def reproducibility(**fields):
    return column(forcemath.evaluate(with_reproducibility(**fields)), "components_pct.reproducibility")


@pytest.mark.parametrize(
    ("source", "factor"),
    [("previous_calibration", 2), ("datasheet_2638", 2), ("datasheet_limit", 3), ("datasheet_typical", 5)],
)
def test_factors_of_table_10(source, factor):
    assert reproducibility(source=source) == pytest.approx([0.06 * factor] * 3)


@pytest.mark.parametrize(
    ("specimens", "t"),
    [
        (3, 4.303),
        (6, 2.571),
        (7, 2.447),
        (8, 2.365),
        (9, 2.306),
        (10, 2.262),
        (11, 2.228),
        (50, 2.01),
        (51, 2),
    ],
)
def test_t_of_table_12_and_footnote_9(specimens, t):
    assert reproducibility(source="type_sample", specimens=specimens, value_pct=1)[0] == pytest.approx(
        t, abs=5e-4
    )


def test_table_11():
    assert reproducibility(source="type_sample", specimens=6, value_pct=0.86) == pytest.approx(
        [2.211] * 3, abs=5e-4
    )


def test_table_13():
    limits = reproducibility(source="type_sample", specimens=6, value_pct=100 * 0.24 / 50, full_scale=50)
    assert limits == pytest.approx([6.17, 2.06, 1.23], abs=5e-3)


def test_a_released_limit_takes_no_second_factor():
    assert reproducibility(source="type_sample", factor_included=True) == pytest.approx([0.06] * 3)


@pytest.mark.parametrize(("given_as", "expected"), [("span", 0.04), ("legacy_span", 0.06 / sqrt(2))])
def test_spans(given_as, expected):
    assert reproducibility(source="datasheet_2638", given_as=given_as) == pytest.approx([expected] * 3)


@pytest.mark.parametrize(("specimens", "printed"), [(3, 4.3), (9, 2.306), (10, 2.262), (11, 2.228)])
def test_t_as_printed_is_no_smaller_factor(specimens, printed):
    sample = {"source": "type_sample", "specimens": specimens}
    assert "smaller_factor" not in codes(with_reproducibility(**sample, factor=printed))
    assert "smaller_factor" in codes(
        with_reproducibility(**sample, factor=printed - 0.001, factor_reference="QM")
    )
