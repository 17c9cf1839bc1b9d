"""This is the one parser for numbers that people write, in fields and in files."""

import re
from decimal import Decimal

from worksheets.wording import gettext as _

DECIMAL_SIGNS = (".", ",")
MAX_LENGTH = 40
MAX_EXPONENT = 15

_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict(zip("０１２３４５６７８９．，＋", "0123456789.,+", strict=True))
    | {"’": "'"}
)


def _pattern(decimal_sign: str, group_sign: str) -> re.Pattern[str]:
    # Groups have three digits and no leading zero, so that 1,35 can never be 135.
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[ '{group_sign}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    fraction = r"[0-9]*|[0-9]{3}(?: [0-9]{3})*(?: [0-9]{1,3})"
    return re.compile(
        rf"(?P<sign>[+-]?) ?(?P<whole>{whole})(?:[{decimal_sign}](?P<fraction>{fraction}))?"
        r"(?:[eE](?P<exponent>[+-]?[0-9]{1,3}))?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


class NumberError(ValueError):
    """A text cannot be read as a number. The exception's text is a message for the user."""


def interpretations(text: str) -> dict[str, Decimal]:
    """Return the text's value under each decimal sign that it allows: "1,234" has two, "1,35" one."""
    text = text.translate(_PLAIN).strip()
    values = {}
    for decimal_sign, pattern in _PATTERNS.items():
        match = pattern.fullmatch(text) if len(text) <= MAX_LENGTH else None
        if match and (match["whole"] or match["fraction"]):
            whole, fraction = (re.sub(r"\D", "", match[part] or "") for part in ("whole", "fraction"))
            values[decimal_sign] = Decimal(f"{match['sign']}{whole or 0}.{fraction}e{match['exponent'] or 0}")
    return values


def parse_number(text: str, decimal_sign: str | None = None) -> Decimal:
    """Read a number and keep its trailing zeros.

    Without a `decimal_sign` both are accepted, and a lone comma or point is the decimal sign.
    """
    values = interpretations(text)
    if decimal_sign is None and values:
        value = min(values.values(), key=abs)
    elif decimal_sign in values:
        value = values[decimal_sign]
    else:
        raise NumberError(_("“%(text)s” is not a number.") % {"text": text.strip()[:MAX_LENGTH]})
    if value.adjusted() >= MAX_EXPONENT or value.adjusted() < -2 * MAX_EXPONENT:
        raise NumberError(_("“%(text)s” is too large or too small.") % {"text": text.strip()})
    return value


def parse_unambiguous(text: str, usual_sign: str) -> Decimal:
    """Read a number, but refuse one that the writer's language would read as thousands: English 1,000."""
    value = parse_number(text)
    usual = interpretations(text).get(usual_sign, value)
    if usual != value:
        small, large = decimal_string(value).replace(".", usual_sign), decimal_string(usual)
        message = _("“%(text)s” can mean two things. Write %(small)s or %(large)s.")
        raise NumberError(message % {"text": text.strip(), "small": small, "large": large})
    return value


def decimal_string(value: Decimal) -> str:
    """Format a reading as it is stored and sent: with a point and trailing zeros, without an exponent."""
    return f"{value if value else abs(value):f}"
