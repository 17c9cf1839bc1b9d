"""This module knows the units in dynamic calibration files, the only ones where "s" or "g" is a unit."""

import re
import unicodedata
from collections.abc import Callable

from worksheets.stated_units.in_headings import MAX_HEADING
from worksheets.units import METRES_PER_SQUARE_SECOND, unit_named

SECONDS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}
ACCELERATIONS = {unit: float(size) for unit, size in METRES_PER_SQUARE_SECOND.items()}
_SPELLINGS = {
    **dict.fromkeys(("s", "sec", "sek", "seconds", "sekunden"), "s"),
    **dict.fromkeys(("ms", "msec"), "ms"),
    **dict.fromkeys(("μs", "us"), "µs"),
    **dict.fromkeys(("m/s2", "m/s/s", "ms-2", "m/sec2"), "m/s²"),
    **dict.fromkeys(("mm/s2", "mm/s/s", "mms-2"), "mm/s²"),
    **dict.fromkeys(("g", "gn"), "g"),
}
_BRACKETED = re.compile(r"[\[(]([^\[\]()]+)[\])]$")


def known_unit(text: str) -> str | None:
    plain = re.sub(r"[\s^*·]", "", unicodedata.normalize("NFKC", text)).replace("−", "-").replace("_", "/")
    return _SPELLINGS.get(plain.lower()) or unit_named(text)


def unit_after_name(name: str, known: Callable[[str], str | None] = known_unit) -> str:
    """Return the unit in "Time [s]", "Time in s", "Time / s" or "time_s". "Load mass (2)" names none."""
    if bracketed := _BRACKETED.search(name):
        text = bracketed[1].strip()
        return known(text) or (text if (name.endswith("]") and not text.isdigit()) or "/" in text else "")
    endings = (name[gap.end() :] for gap in re.finditer(r"[\s_]+|/", name[:MAX_HEADING]))
    return next(filter(None, map(known, endings)), "")
