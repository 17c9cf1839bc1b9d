"""What a heading has in the place of a unit. An unknown one must not pass for the unit that is needed."""

import re

from calibrations.files.cells import Cell
from calibrations.files.cycles.stated_units import describes
from calibrations.files.headings import Heading
from calibrations.files.units import spelled, units_in

_SQUARE = re.compile(r"\[([^\[\]]+)\]")
_AT_THE_END = re.compile(r"\(([^()]+)\)$|(?:\bin |\s/ ?|(?<=[^\W\d_]{4})/)(\S+)$")
_MARK = re.compile(r"[-\s]*(?:[\d.,]+\s?[°'′]?)?|F_?i")
_LONGEST_WORD = 5


def bare(text: str) -> str:
    """The kN of "[kN]", "in kN", "/ kN" or "F in kN"."""
    return re.sub(r"^(?:.*\s)?in\s|^/", "", text.strip("[]() ")).strip("[]() ")


def is_like_unit(text: str) -> bool:
    is_word = len(text) <= _LONGEST_WORD and not re.search(r"[\d\s]", text)
    return bool(spelled(text)) or ((is_word or bool(re.fullmatch(r"\S+/\S+", text))) and not _is_other(text))


def written_unit(parts: list[str]) -> str:
    """Of a heading's rows, the lowest counts. Round brackets hold all sorts, so a known unit goes first."""
    parts = [part[:200] for part in reversed(parts)]
    square = [bare(each) for part in parts for each in _SQUARE.findall(part) if not _is_other(each)]
    ends = (bare(match[1] or match[2]) for part in parts if (match := _AT_THE_END.search(part)))
    loose = list(filter(is_like_unit, ends))
    known = [unit for part in parts for unit in reversed(units_in(part))]
    return next(iter([*square, *filter(spelled, loose), *known, *loose]), "")


def _is_other(text: str) -> bool:
    """A series' number or direction, or a word or symbol for the quantity."""
    heading = Heading(Cell(text, 0, 0), (text,))
    return bool(_MARK.fullmatch(text) or heading.direction or describes(text))
