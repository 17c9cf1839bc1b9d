"""This module finds the unit in a heading, even an unknown one, which must not pass for the needed unit."""

import re
from collections.abc import Sequence

from worksheets.cells import Cell, Row
from worksheets.headings import Heading
from worksheets.units import FORCE_SYMBOL, FORCES, unit_named, unit_symbol, units_in
from worksheets.words import FORCE, POSITION, READING, SERIES, whole_words

_SQUARE = re.compile(r"\[([^\[\]]+)\]")
_AT_THE_END = re.compile(r"\(([^()]+)\)$|(?:\bin |\s/ ?|(?<=[^\W\d_]{4})/|(?<=^[FXS])/|(?<=[\d'′])/)(\S+)$")
_WORD_AT_THE_END = re.compile(r"(?:\(|/ ?|\bin )([^\W\d_]+)\)?$")
_COMPOUND = re.compile(r"(?<![\w/])([^\W\d_]+(?:/V)?)(?:[/·⋅*]([^\W\d_]{1,4}[23]?)|\^-?\d)(?![\w/])")
_AFTER_A_NUMBER = re.compile(rf"[^\W\d_]\W? \d ({FORCE_SYMBOL})$")
_MARK = re.compile(r"[-–—+\s]*(?:[\d.,]+\s?[°'′]?)?|F_?i")
_QUALIFIER = re.compile(
    r"tension|tensile|compress\w+|zug\w*|druck\w*|soll|ist|set|actual|applied|net|netto|gross|brutto|raw|roh"
    r"|ref|nom|dut|prüfling|first|third|fifth|sixth|again|rep|wdh|rot|new|neu|old|alt|found|left|peak"
    r"|rel|si|corr|korr|tared|[fxs]",
    re.I,
)
_PREFIX = "(?:kilo|mega|mill?i|mi[ck]ro|nano|pi[ck]o)"
_SPELLED_OUT = whole_words(rf"{_PREFIX}?(?:newton|pond|pound|ounce|gramm?|volt|coulomb|pascal)s?")
# Not searched for among other words: a micrometer is an instrument too.
_FOREIGN_UNIT = re.compile(
    rf"{_PREFIX}\w+|inch(?:es)?|mils?|div(?:s|isions?)?|incr?(?:ements)?|inkr(?:emente)?|(?:skalen)?teile"
    r"|lsb|adc|cts|cnts?|pts|a\.? ?u|arb|[µμu]ε|strain|rad|db|mbar|ksi|dyn|pdl|(?:s|[cdm]?m|ft)\^?[23²³]",
    re.I,
)
MAX_HEADING = 200
"""Only so many characters of a heading are searched, since a cell may hold far more."""
SHORT_WORD = 5
"""In a unit's place, a word of up to so many letters may be a unit that is not known here."""


def bare(text: str) -> str:
    """Strip what surrounds a unit: "[kN]", "in kN", "/ kN" and "F in kN" all give "kN"."""
    return re.sub(r"^(?:.*\s)?in\s|^/", "", text.strip("[]() ")).strip("[]() ")


def is_like_unit(text: str, longest_word: int = 0) -> bool:
    """Tell whether a text names a unit, even one that cannot be converted.

    With `longest_word`, any quotient counts too, and any word up to that length which describes no column.
    """
    if len(text) > MAX_HEADING:
        return False
    is_word = len(text) <= longest_word and text.isalpha()
    if longest_word and (is_word or re.fullmatch(r"[^\W\d_]+/[^\W\d_]\S*", text)) and not _is_label(text):
        return True
    parts = re.split(r"[/·⋅*]", text.rstrip("."))
    found = any(
        unit_symbol(one) or _SPELLED_OUT.fullmatch(one) or _FOREIGN_UNIT.fullmatch(one) for one in parts
    )
    return bool(unit_symbol(text)) or (found and not re.fullmatch(r"[SPYJ]/N|N/A|.*\s.*", text, re.I))


def written_unit(parts: Sequence[str], longest_word: int = 0) -> str:
    """Return the unit that a heading's rows state, or "". The lowest row goes first.

    A known unit goes before other text in round brackets, which may hold anything. Any other word in a
    unit's place is taken for a unit if it has at most `longest_word` letters.
    """
    parts = [part[:MAX_HEADING] for part in reversed(parts)]
    square = [bare(each) for part in parts for each in _SQUARE.findall(part) if _is_bracketed_unit(each)]
    ends = [end for end in map(_AT_THE_END.search, parts) if end]
    # After "in" or a slash hardly anything but a unit stands.
    lengths = (min(longest_word, SHORT_WORD) if end[1] else SHORT_WORD for end in ends)
    texts = (bare(end[1] or end[2]) for end in ends)
    loose = [text for text, length in zip(texts, lengths, strict=True) if is_like_unit(text, length)]
    known = [unit for part in parts for unit in reversed(units_in(part))]
    words = [match[1] for part in parts if (match := _WORD_AT_THE_END.search(part))]
    found = [*square, compound_unit(parts), *filter(unit_symbol, loose), *known, *loose]
    found += [word for word in words if len(word) <= longest_word and not _is_label(word)]
    found += [match[0] for part in parts if (match := _SPELLED_OUT.search(part))]
    return next(filter(None, found), "")


def compound_unit(parts: Sequence[str]) -> str:
    """Return an unknown unit that begins like a known one, or "". Thus kN/m is not taken for kN."""
    for match in (match for part in parts for match in _COMPOUND.finditer(part[:MAX_HEADING])):
        is_remark = match[0].casefold() == "n/a" or (match[2] not in (None, "s") and _is_label(match[2]))
        if unit_named(match[1]) and not (unit_symbol(match[0]) or is_remark):
            return match[0]
    return ""


def unit_below(head: list[Row], column: int, longest_word: int = 0) -> str:
    """Return a column's unit from a row of units below the headings, where it needs no brackets."""
    for row in reversed([row for row in head if row[column].text][1:]):
        of_units = any(unit_symbol(bare(cell.text)) for cell in row.cells.values())
        if of_units and is_like_unit(text := bare(row[column].text), longest_word):
            return text
    return ""


def unit_after_number(parts: Sequence[str], needed: str) -> str:
    """Return the kN of "Machine 1 kN" if forces are needed. Elsewhere, 1 kN is the instrument's size."""
    matches = (_AFTER_A_NUMBER.search(part[:MAX_HEADING]) for part in parts)
    return next((match[1] for match in matches if match and unit_named(needed) in FORCES), "")


def names_own_unit(parts: Sequence[str], needed: str) -> bool:
    """Tell whether a heading names the run's own unit, which may be any text, such as "0.01 mm"."""
    endings = (f"({needed})", f" in {needed}", f"/ {needed}")
    is_named = any(part == needed or f"[{needed}]" in part or part.endswith(endings) for part in parts)
    return is_named and not unit_symbol(needed)


def _is_bracketed_unit(text: str) -> bool:
    """Tell whether text in square brackets is a unit. With a digit, it may be a channel, time or date."""
    return is_like_unit(bare(text)) if re.search(r"\d", text) else not _is_label(text)


def _is_label(text: str) -> bool:
    """Tell whether a text is no unit, but a series' number, position or direction, or names the quantity."""
    heading = Heading(Cell(text, 0, 0), (text,))
    is_marked = heading.direction or heading.angle is not None or _MARK.fullmatch(text)
    is_word = any(words.fullmatch(text.rstrip(".")) for words in (_QUALIFIER, FORCE, READING))
    is_counted = any(words.fullmatch(text.strip("0123456789. ")) for words in (SERIES, POSITION))
    return bool(is_marked or is_word or is_counted)
