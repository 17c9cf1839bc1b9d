"""This module proposes a run for each table of a workbook, by the direction and serial that it names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from calibrations.models import Run
from worksheets import Row, Sheet
from worksheets.table import Table
from worksheets.units import FORCE_SYMBOL

# A shorter serial number, such as 1, counts only after its label.
SHORTEST_BARE = 3
_LABEL = (
    r"(?>\bs/?n(?![a-z]{2})|serial(?: ?(?:no|nr|number))?"
    r"|(?:serien|ser|fabr(?:ik)?|werk)\W{0,2}(?:nr|nummer))[^\w|]{0,3}"
)
# It has a digit or is in capitals, so that the next label in a row of labels is not taken for one.
_ANY_SERIAL = re.compile(rf"{_LABEL}([\w./-]{{0,40}}\d[\w/-]{{0,40}}|(?-i:[A-Z]{{1,40}})\b)", re.I)


@dataclass
class Match:
    """Holds the serial numbers that a table names, and the `run` if they leave exactly one."""

    serials: set[str]
    runs: list[Run] = field(default_factory=list)
    """These are the runs of the calibration that the table is taken to be about, in any direction."""
    run: Run | None = None


def named_serials(text: str, known: Iterable[str]) -> set[str]:
    """Return the known serial numbers that stand in a text as words, and not as a force or a year.

    If only unknown ones follow a label, return those: a sheet that was copied may keep its old name.
    """
    bare, labelled, folded = set(), set(), text.casefold()
    for serial in (each for each in known if each.casefold() in folded):
        word = rf"{re.escape(serial)}(?![^\W_]|[-./,]\d| ?(?-i:{FORCE_SYMBOL})\b)"
        if re.search(_LABEL + word, text, re.I):
            labelled.add(serial)
        elif len(serial) >= SHORTEST_BARE and re.search(rf"(?<![^\W_])(?<!\w[-./,]){word}", text, re.I):
            bare.add(serial)
    return labelled | bare if labelled else set(_ANY_SERIAL.findall(text)) or bare


def text_of(sheet: Sheet) -> str:
    return f"{sheet.name} | {_joined(sheet.rows)}"


def matches(
    tables: Sequence[Table],
    sheets: Sequence[Sheet],
    runs: Sequence[Run],
    known: set[str],
    one_instrument: bool,
) -> list[Match]:
    """Match each table to one of the runs. With `one_instrument`, the file need not name a serial number."""
    named = [
        serials
        for _name, on_sheet in groupby(tables, lambda table: table.sheet.name)
        for serials in _serials_of_blocks(list(on_sheet), known)
    ]
    if not any(named):
        with_tables = {table.sheet.name for table in tables}
        cover = " | ".join(text_of(sheet) for sheet in sheets if sheet.name not in with_tables)
        named = [named_serials(cover, known)] * len(tables)
    found = [Match(serials) for serials in named]
    for table, match in zip(tables, found, strict=True):
        own = [run for run in runs if match.serials == {run.calibration.instrument.serial}]
        if one_instrument and not any(named):
            own = list(runs)
        # Two makers may use one serial number, and one instrument may have two open calibrations.
        if len({run.calibration_id for run in own}) == 1:
            match.runs = own
        fitting = [run for run in match.runs if table.direction in ("", run.direction)]
        match.run = fitting[0] if len(fitting) == 1 else None
    wanted = Counter(each.run for each in found)
    for match in found:
        match.run = match.run if wanted[match.run] == 1 else None
    return found


def _serials_of_blocks(tables: list[Table], known: set[str]) -> list[set[str]]:
    """Return the serial numbers that each table of one sheet names."""
    found: list[set[str]] = []
    for table in tables:
        titles = _joined(table.titles)
        without_forces = re.sub(rf"[\d.,]+ ?(?:{FORCE_SYMBOL})\b", "", titles)
        # A block whose titles have no number of their own goes on with the instrument above it.
        goes_on = found and not re.search(r"\d", without_forces) and not named_serials(titles, known)
        found.append(found[-1] if goes_on else named_serials(f"{table.sheet.name} | {titles}", known))
    last = tables[-1]
    below = named_serials(_joined(row for row in last.rows if row.index > last.core[-1].index), known)
    # Where serial numbers stand below their tables, the one above a table is not its own.
    return [below.union(*found)] * len(tables) if below and not found[0] else found


def _joined(rows: Iterable[Row]) -> str:
    return " | ".join(row.text for row in rows)
