"""This module finds units outside the headings: in a line such as "Forces in N", or in their own column."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from worksheets.cells import Cell, Row
from worksheets.errors import Report
from worksheets.stated_units.factors import NUMBER, has_operation
from worksheets.stated_units.in_headings import SHORT_WORD, bare, is_like_unit
from worksheets.units import ABBREVIATION, FORCES, MASSES, unit_symbol, units_in
from worksheets.wording import gettext as _
from worksheets.words import CAPACITY, FORCE, READING, UNIT

About = Literal["forces", "readings", "all forces", "other"]
"""`all forces` include the readings of an instrument that indicates force."""

_CLAUSE_END = re.compile(r"(?<!\d),|,(?!\d)|;|\b(?:and|und)\b")
_UNIT_LABEL = re.compile(rf"{UNIT.pattern}|einheit", re.I)
_OF_ALL = re.compile(r"(?:(?:alle? )?(?:values|werte|angaben|data):? (?:are |sind )?)?in \S+$", re.I)
_LETTER = re.compile(r"(?<![\w/])[^\W\d_](?![\w/])")
_BEFORE_A_UNIT = re.compile(r"(?:^|\bin|[\[(/])$", re.I)
_OF_ANOTHER = re.compile(r"temp|time|zeit|druck|pressure|humid|feucht", re.I)
_STATEMENT = re.compile(
    r"(?:alle? )?(?:forces?|loads?|kraft|kräfte|readings?|outputs?|signals?|deflections?|anzeigen?|\w*werte"
    r"|values|angaben|data|mass(?:es|en?)?|accelerations?|beschleunigung(?:en)?)"
    r":? (?:are |sind )?(?P<after>(?:in |[x×*/÷]).*)"
    r"|(?:force |reading |kraft|mess|anzeige)?(?:units?|einheit):? (?P<labelled>.*)",
    re.I,
)
# A bare "factor 2" is more likely k. Of the ways to write one, only 1.000 may be a thousand.
_FACTOR = re.compile(
    r"(?:(?:scal(?:e|ing) |skalierungs|maßstabs)fa[ck]tor|multipli(?:er|kator)|fa[ck]tor(?=\W+[01]))[ :=x×]+"
    rf"(?!1(?:[.,](?:00?|0{{4,}}))?$){NUMBER}",
    re.I,
)
_AMOUNT = re.compile(rf"(?:units of )?{NUMBER} ?(\S+)")


class Remark(NamedTuple):
    unit: str
    cell: Cell
    about: About
    has_factor: bool = False


def remarks_in(rows: Iterable[Row]) -> list[Remark]:
    remarks: list[Remark] = []
    for row in rows:
        for clause in _CLAUSE_END.split(row.text):
            remarks += _remarks(clause.strip("#(). ").removesuffix(":"), next(iter(row.cells.values())))
    return remarks


def _remarks(clause: str, cell: Cell) -> Iterator[Remark]:
    statement = _STATEMENT.fullmatch(clause)
    written = bare(statement["after"] or statement["labelled"]) if statement else ""
    amount = _AMOUNT.fullmatch(written)
    if _FACTOR.fullmatch(clause) or has_operation(written) or (amount and unit_symbol(amount[1])):
        yield Remark(clause, cell, "other", has_factor=True)
        return
    # With a number, as in "Nominal force 10 kN", it describes the instrument and not the table.
    units = [] if re.search(r"(?<!/[ms])(?<![\d^])\d", clause) else units_in(without_flags(clause))
    if not units and " in " in clause and unit_symbol(bare(clause)):
        units = [unit_symbol(bare(clause)) or ""]
    is_unit = written and is_like_unit(written, SHORT_WORD if statement and statement["labelled"] else 0)
    for unit in units or ([written] if is_unit else []):
        yield Remark(unit, cell, about := _about(clause, unit))
        if unit in MASSES and about == "readings" and not READING.search(clause):
            # "All values in kg" may be said of the forces too.
            yield Remark(unit, cell, "forces")


def without_flags(clause: str) -> str:
    """Remove single letters that do not stand in a unit's place. In "Readings checked N", N means no."""
    clause = ABBREVIATION.sub(" ", clause)

    def kept(letter: re.Match[str]) -> str:
        before = clause[: letter.start()].rstrip(" :=")
        word = before.rpartition(" ")[2]
        is_placed = _BEFORE_A_UNIT.search(before) or FORCE.fullmatch(word) or READING.fullmatch(word)
        return letter[0] if is_placed or word.upper() == "F" or _UNIT_LABEL.search(before) else ""

    return _LETTER.sub(kept, clause)


def _about(clause: str, unit: str) -> About:
    if CAPACITY.search(clause) and not re.search(r"\bin\b", clause):
        return "other"
    if READING.search(clause):
        return "readings"
    if FORCE.search(clause):
        return "forces"
    if _UNIT_LABEL.search(clause) or _OF_ALL.match(clause):
        return "all forces" if unit in FORCES else "readings"
    return "other"


def units_of_column(heading: str, cells: list[Cell]) -> list[tuple[str, Cell]]:
    """Return the units in a column that holds nothing else, as indicators write one beside their values."""
    if _OF_ANOTHER.search(heading):
        return []
    is_labelled = bool(_UNIT_LABEL.search(heading))
    filled = {cell.text: cell for cell in reversed(cells) if cell.text.strip("-")}
    if not all(is_like_unit(text) if is_labelled else unit_symbol(text) and not heading for text in filled):
        return []
    return [(unit_symbol(text) or text, cell) for text, cell in filled.items()]


def check_remarked_factors(remarks: list[Remark], report: Report) -> None:
    for remark in (each for each in remarks if each.has_factor):
        message = _("Cell %(cell)s: “%(text)s” states a scale factor. Give the values without a factor.")
        report.refuse(remark.cell, message, text=remark.unit)
