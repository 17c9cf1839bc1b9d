from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from worksheets.numbers import NumberError, decimal_string, interpretations, parse_number, parse_unambiguous


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,35", "1.35"),
        ("-0.39260", "-0.39260"),
        ("−0.392 60", "-0.39260"),
        ("\u00a0+2 ", "2"),
        (",5", "0.5"),
        ("1.234,50", "1234.50"),
        ("1,234.50", "1234.50"),
        ("1'234.5", "1234.5"),
        ("1\u202f234\u202f567", "1234567"),
        ("1.234.567", "1234567"),
        ("7,99E-03", "0.00799"),
        ("2e3", "2000"),
        ("-0.000", "0.000"),
        ("０．００７９９", "0.00799"),
    ],
)
def test_numbers_as_people_write_them(text, expected):
    assert decimal_string(parse_number(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ".",
        "nan",
        "inf",
        "1_000",
        "1,2,3",
        "1.2.3",
        "12 34",
        "1e",
        "1e99",
        "1e-99",
        "0x10",
        "2 kN",
        "1²",
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(NumberError):
        parse_number(text)


def test_only_a_possible_thousand_has_two_meanings():
    assert interpretations("1,234") == {".": Decimal(1234), ",": Decimal("1.234")}
    assert interpretations("0,234") == {",": Decimal("0.234")}
    assert interpretations("1234,567") == {",": Decimal("1234.567")}


def test_a_field_refuses_what_its_language_reads_as_thousands():
    assert parse_unambiguous("1,000", ",") == 1
    with pytest.raises(NumberError, match="two things"):
        parse_unambiguous("1,000", ".")


@settings(max_examples=300)
@given(
    minus=st.sampled_from(["", "-", "−"]),
    whole=st.integers(0, 10**12),
    fraction=st.text("0123456789", max_size=9),
    signs=st.sampled_from(
        [(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", "\u202f")]
    ),
)
def test_a_written_number_keeps_its_value_and_its_digits(minus, whole, fraction, signs):
    decimal_sign, group = signs
    text = minus + f"{whole:,}".replace(",", group) + (decimal_sign + fraction if fraction else "")
    negative = minus and (whole or fraction.strip("0"))
    expected = ("-" if negative else "") + str(whole) + ("." + fraction if fraction else "")
    assert decimal_string(parse_number(text, decimal_sign)) == expected


@settings(max_examples=300)
@given(whole=st.integers(0, 9999), fraction=st.text("0123456789", min_size=1, max_size=7))
def test_a_decimal_comma_is_never_dropped(whole, fraction):
    assert decimal_string(parse_number(f"{whole},{fraction}")) == f"{whole}.{fraction}"


@settings(max_examples=300)
@given(st.text() | st.text("0123456789.,-+eE '", max_size=12))
def test_any_text_is_a_finite_number_or_a_message(text):
    try:
        value = parse_number(text)
    except NumberError:
        return
    assert value.is_finite()
    assert Decimal(decimal_string(value)) == value
