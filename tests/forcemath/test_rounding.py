import pytest

from forcemath.rounding import plain, round_up, shown_uncertainty, shown_value, within


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0.0996, "0.10"), (0.0994, "0.099"), (0.125, "0.13"), (0.145, "0.15"), (0.2, "0.20"), (1250, "1300")],
)
def test_uncertainties_have_two_digits_rounded_half_up(value, shown):
    assert f"{shown_uncertainty(value):f}" == shown


def test_rounding_never_goes_below_the_cmc():
    assert f"{shown_uncertainty(0.0124, floor=0.0124):f}" == "0.013"
    assert f"{shown_uncertainty(0.0124, floor=0.012):f}" == "0.012"


@pytest.mark.parametrize(
    ("value", "uncertainty", "shown"),
    [(2.675, 0.0996, "2.68"), (-2.675, 0.1, "-2.68"), (-0.001, 0.1, "0.00"), (123456, 1250, "123500")],
)
def test_a_value_follows_its_uncertainty(value, uncertainty, shown):
    assert f"{shown_value(value, shown_uncertainty(uncertainty)):f}" == shown


@pytest.mark.parametrize(
    ("value", "limit"), [(0.1 + 0.2, "0.30"), (0.300001, "0.31"), (0.991, "1.0"), (101, "110")]
)
def test_limits_are_rounded_up(value, limit):
    assert f"{round_up(value):f}" == limit


def test_a_value_on_a_limit_meets_it():
    assert within(1 + 0.9e-9, 1)
    assert not within(1 + 1.1e-9, 1)


def test_plain_figures():
    assert [plain(value) for value in (1e-7, 3e7, -0.0, 0.1 + 0.2)] == ["0.0000001", "30000000", "0", "0.3"]
