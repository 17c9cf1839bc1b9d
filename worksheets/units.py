"""This module recognises units as files write them, and converts between those of one quantity."""

import re
from decimal import Context, Decimal

from forcemath.units import NEWTONS

# A file may give two more units than a record can have.
FORCES = NEWTONS | {"cN": Decimal("0.01"), "ozf": NEWTONS["lbf"] / 16}
FORCE_SYMBOL = "|".join(FORCES)
# Each spelling of a mass that may stand for a force, with its key in `MASS_AS_FORCE`.
MASSES = {
    **dict.fromkeys(("kg", "kgs"), "kg"),
    **dict.fromkeys(("t", "tonne", "tonnes", "Tonnen"), "t"),
    **dict.fromkeys(("lb", "lbs", "pounds"), "lb"),
}
# These may be metric, short or long.
TONS = ("ton", "tons", "tonf", "tnf")
METRES_PER_SQUARE_SECOND = {"m/s²": Decimal(1), "mm/s²": Decimal("1e-3"), "g": Decimal("9.80665")}
_QUANTITIES = (
    FORCES,
    METRES_PER_SQUARE_SECOND,
    {"V/V": Decimal(1000), "mV/V": Decimal(1), "µV/V": Decimal("1e-3"), "nV/V": Decimal("1e-6")},
    {"Hz": Decimal(1), "kHz": Decimal(1000)},
    {
        "kg": Decimal(1),
        "g": Decimal("1e-3"),
        "mg": Decimal("1e-6"),
        "µg": Decimal("1e-9"),
        "t": Decimal(1000),
    },
    {"kg/m³": Decimal(1), "kg/dm³": Decimal(1000), "g/cm³": Decimal(1000)},
    {"%": Decimal(1), "‰": Decimal("0.1"), "ppm": Decimal("1e-4")},
    {"°": Decimal(1)},
)
_SPELLINGS = {
    "kgm-3": "kg/m³",
    "kgm⁻³": "kg/m³",
    "ug": "µg",
    "μg": "µg",
    **dict.fromkeys(("percent", "prozent"), "%"),
    **dict.fromkeys(("deg", "degree", "degrees", "grad"), "°"),
}
# These units are known so that they are refused, and not taken for the run's unit. "mn" may be mN or MN.
_ELECTRICAL = ("mV/V", "µV/V", "V/V", "nV/V", "mV", "µV", "mA")
_OTHERS = ("Hz", "kHz", "mm", "µm", "bar", "MPa", "kPa", "psi", "ppm", "Nm", "kNm", "Skt", "µN", "dN", "hN")
_MASSES = (*MASSES.keys() - {"t"}, *TONS, "oz")
_ANY_CASE = {unit.casefold(): unit for unit in (*FORCES, *_ELECTRICAL, *_OTHERS, *_MASSES)} | {
    "mn": "mn",
    "uv/v": "µV/V",
    "kp": "kgf",
    "kilopond": "kgf",
    "megapond": "Mp",
    **dict.fromkeys(("millinewton", "millinewtons"), "mN"),
    **dict.fromkeys(("decanewton", "decanewtons", "décanewton", "décanewtons", "dekanewton"), "daN"),
    "牛": "N",
    "千牛": "kN",
    "н": "N",
    "кн": "kN",
    "кгс": "kgf",
    "тс": "tf",
    "klbf": "kip",
    "kips": "kip",
    "skalenteile": "Skt",
    **dict.fromkeys(("n/mm²", "n/mm2", "n/mm^2"), "N/mm²"),
    **dict.fromkeys(("volt", "volts"), "V"),
    **dict.fromkeys(("millivolt", "millivolts"), "mV"),
    **dict.fromkeys(("newton", "newtons"), "N"),
    **dict.fromkeys(("kilonewton", "kilonewtons"), "kN"),
    **dict.fromkeys(("meganewton", "meganewtons"), "MN"),
    **dict.fromkeys(("digit", "digits", "count", "counts"), "digits"),
}
_CYRILLIC = {"МН": "MN", "мН": "mN"}
_EXACT_CASE = ("MN", "mN", "V", "t", "g", "mg", "Mp", "pC", "%", "‰")
# A density is no mass and a stress no force, so "kg/m³" and "N/mm²" stay in one piece.
_TOKEN = re.compile(
    r"n/a\b|n\.\s?a\b|[mµμun]?v\s*[/_]\s*v(?![^\W_])|(?:k?g|[km]?n) ?/ ?[cdm]?m\^?[23²³]"
    # Chinese and Japanese set no space before a unit.
    r"|千?牛|[^\W\d_\u3000-\uffef]+|[%‰]",
    re.I,
)
_QUANTITY = re.compile(rf"(?<![\w.,])(?:\d[\d.,]+\s?|\d)(?:{FORCE_SYMBOL})\b")
# These are abbreviations, and neither newtons nor volts: "S/N", "n° 2", "n. DIN", or a name's initial.
ABBREVIATION = re.compile(
    r"\b[SPYJ]/N\b|\bn\.?°|(?<!\bin )(?<![\w/])(?:[^\W\d_]\.\s?(?=[^\W\d_])|n\.\s?(?=\d))", re.I
)
# "k N" must not be read as N.
_PREFIX_APART = re.compile(
    r"(?:(?<=[\W_][kmµμ])|(?<=[\W_]da))[ _](?=[nv](?![^\W_]))"
    r"|(?<=kilo|mega|de[ck]a|illi)[ _-]|(?<=kg|lb)[ _-](?=f)",
    re.I,
)
_SIGNIFICANT = Context(prec=12)


def unit_named(text: str) -> str | None:
    """Return the usual symbol of the unit that a word names, or None: "kilonewton" gives "kN"."""
    text = re.sub(r"\s", "", text).replace("_", "/")
    return text if text in _EXACT_CASE else _CYRILLIC.get(text) or _ANY_CASE.get(text.casefold())


def unit_symbol(text: str) -> str | None:
    """Return the usual symbol for a text that must be a unit. Unlike `unit_named`, it also knows "Grad"."""
    plain = re.sub(r"[\s^*·]", "", text).replace("m3", "m³").replace("/s2", "/s²")
    if any(plain in units for units in _QUANTITIES):
        return plain
    return unit_named(text) or _SPELLINGS.get(plain.lower())


def may_be_force(unit: str) -> bool:
    """Tell whether a unit is one of force, or one of mass that the user can confirm to mean force."""
    return (unit_named(unit) or "") in FORCES.keys() | MASSES.keys()


def same_unit(one: str, other: str) -> bool:
    return (unit_named(one) or one.casefold()) == (unit_named(other) or other.casefold())


def units_in(text: str) -> list[str]:
    """Return the units that a heading names, except in an amount such as "Force (10 kN transducer)"."""
    text = _PREFIX_APART.sub("", _QUANTITY.sub(" ", ABBREVIATION.sub(" ", f" {text}")))
    return list(dict.fromkeys(filter(None, map(unit_named, _TOKEN.findall(text)))))


def convertible(from_unit: str, to_unit: str) -> bool:
    return any(from_unit in units and to_unit in units for units in _QUANTITIES)


def alike_units(unit: str) -> list[str]:
    """Return the units that convert to this one, itself included."""
    return next((list(units) for units in _QUANTITIES if unit in units), [unit] if unit else [])


def converted(value: Decimal, from_unit: str, to_unit: str) -> Decimal:
    units = next(each for each in _QUANTITIES if from_unit in each and to_unit in each)
    factor = (units[from_unit] / units[to_unit]).normalize()
    # A power of ten only moves the decimal sign, which keeps the digits that were read.
    if factor.as_tuple().digits == (1,):
        return value * factor
    return _SIGNIFICANT.multiply(value, factor).normalize()
