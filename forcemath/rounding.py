"""This module does all rounding and all comparing with limits. Nothing else rounds a figure."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

# A value on a limit meets it, though binary floats may put it a few units of the last place beyond.
TOLERANCE = 1e-9
_WIDE = Context(prec=400)


def within(value: float, limit: float) -> bool:
    """Tell whether a value is at most the limit, with a relative tolerance of 1e-9."""
    return value <= limit + TOLERANCE * abs(limit)


def exact(value: float) -> Decimal:
    """Return the decimal that a float stands for. Twelve digits keep any reading and drop binary noise."""
    return Decimal(f"{value:.12g}")


def plain(value: float) -> str:
    """Write a figure as it would be typed, without an exponent or trailing zeros."""
    return f"{exact(value + 0.0):f}"


def to_place(value: float, exponent: int) -> Decimal:
    """Round a value half up to a multiple of 10**exponent."""
    rounded = exact(value).quantize(Decimal(1).scaleb(exponent), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)


def last_place(value: Decimal) -> int:
    """Return the power of ten of a decimal's last digit, such as −2 for 1.25."""
    return int(value.as_tuple().exponent)


def significant(value: float, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round a value to so many significant digits, and keep its trailing zeros."""
    rounded = Context(prec=digits, rounding=rounding).plus(exact(value))
    if not rounded:
        return Decimal(0)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), context=_WIDE)


def about(value: float, digits: int) -> float:
    """Round a computed figure to so many significant digits, for a message to quote."""
    return float(significant(value, digits))


def round_up(value: float) -> Decimal:
    """Round a value up to two significant digits, as for a specification limit (DKD-R 3-3, 7.6)."""
    return significant(value * (1 - TOLERANCE), 2, ROUND_CEILING)


def shown_uncertainty(uncertainty: float, floor: float = 0.0) -> Decimal:
    """Round an uncertainty half up to two significant digits, but never below `floor` (the CMC)."""
    shown = significant(uncertainty, 2)
    return shown if within(floor, float(shown)) else round_up(floor)


def shown_value(value: float, uncertainty: Decimal) -> Decimal:
    """Round a value to the last decimal place of its shown uncertainty."""
    return to_place(value, last_place(uncertainty))
