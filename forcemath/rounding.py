"""All rounding and all comparing with limits. Nothing else rounds before a figure is shown."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

# A value on a limit meets it, though binary floats may put it a few units of the last place beyond.
TOLERANCE = 1e-9
_WIDE = Context(prec=400)


def within(value: float, limit: float) -> bool:
    return value <= limit + TOLERANCE * abs(limit)


def exact(value: float) -> Decimal:
    """The decimal that a float stands for: twelve digits keep any reading and drop the binary noise."""
    return Decimal(f"{value:.12g}")


def plain(value: float) -> str:
    """A figure as it was entered: no exponent, no trailing zeros."""
    return f"{exact(value + 0.0):f}"


def to_place(value: float, exponent: int) -> Decimal:
    """Round half up to a multiple of 10**exponent."""
    rounded = exact(value).quantize(Decimal(1).scaleb(exponent), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)


def last_place(value: Decimal) -> int:
    return int(value.as_tuple().exponent)


def significant(value: float, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    rounded = Context(prec=digits, rounding=rounding).plus(exact(value))
    if not rounded:
        return Decimal(0)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), context=_WIDE)


def about(value: float, digits: int) -> float:
    """A computed figure as a message quotes it."""
    return float(significant(value, digits))


def round_up(value: float) -> Decimal:
    """The next figure with two significant digits, as for a specification limit (DKD-R 3-3, 7.6)."""
    return significant(value * (1 - TOLERANCE), 2, ROUND_CEILING)


def shown_uncertainty(uncertainty: float, floor: float = 0.0) -> Decimal:
    """Two significant digits, half up, but never rounded to less than `floor` (the CMC)."""
    shown = significant(uncertainty, 2)
    return shown if within(floor, float(shown)) else round_up(floor)


def shown_value(value: float, uncertainty: Decimal) -> Decimal:
    """A value to the decimal place of its shown uncertainty."""
    return to_place(value, last_place(uncertainty))
