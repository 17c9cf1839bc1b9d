"""This module proposes a run for each table of a workbook, by the direction and serial that it names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calibrations.models import Run
from worksheets import Sheet
from worksheets.table import Table
from worksheets.units import FORCE_SYMBOL

# A shorter serial number, such as 1, counts only after its label.
SHORTEST_BARE = 3
_LABEL = r"(?:\bs/?n|serial(?: ?(?:no|number))?|(?:serien|ser|fabr(?:ik)?|werk)\W{0,2}(?:nr|nummer))\W{0,3}"
_ANY_SERIAL = re.compile(rf"{_LABEL}\w*\d", re.I)


@dataclass
class Match:
    """Holds what a table names, and the `run` if that leaves exactly one."""

    serials: set[str]
    runs: list[Run] = field(default_factory=list)
    """These are the runs of the instrument that the table is taken to be about, in any direction."""
    run: Run | None = None


def named_serials(text: str, serials: Iterable[str]) -> set[str]:
    """Return the serial numbers that stand in a text as words of their own, and not as a force or a year."""
    found, folded = set(), text.casefold()
    for serial in (each for each in serials if each.casefold() in folded):
        before = r"(?<![^\W_])(?<!\w[-./,])" if len(serial) >= SHORTEST_BARE else _LABEL
        after = rf"(?![^\W_]|[-./,]\d| ?(?-i:{FORCE_SYMBOL})\b)"
        if re.search(rf"(?:{before}|{_LABEL}){re.escape(serial)}{after}", text, re.I):
            found.add(serial)
    return found


def text_of(sheet: Sheet) -> str:
    return " | ".join([sheet.name, *(row.text for row in sheet.rows)])


def matches(
    tables: Sequence[Table], sheets: Sequence[Sheet], runs: Sequence[Run], one_instrument: bool
) -> list[Match]:
    """Match each table. With `one_instrument`, the file need not name its serial number."""
    serials = {run.calibration.instrument.serial for run in runs}
    with_tables = {table.sheet.name for table in tables}
    cover = " | ".join(text_of(sheet) for sheet in sheets if sheet.name not in with_tables)
    texts: list[str] = []
    for at, table in enumerate(tables):
        titles = " | ".join(row.text for row in table.titles)
        # A block whose titles have no number of their own goes on with the instrument above it.
        goes_on = at and tables[at - 1].sheet is table.sheet and not re.search(r"\d", _bare(titles))
        texts.append(texts[-1] if goes_on else f"{table.sheet.name} | {titles}")
    found = [Match(named_serials(text, serials)) for text in texts]
    is_named = any(each.serials for each in found)
    for table, text, match in zip(tables, texts, found, strict=True):
        is_anonymous = not is_named and not _ANY_SERIAL.search(text)
        if is_anonymous:
            match.serials = named_serials(cover, serials)
        if len(match.serials) == 1 or (is_anonymous and one_instrument):
            match.runs = [
                run for run in runs if one_instrument or run.calibration.instrument.serial in match.serials
            ]
        fitting = [run for run in match.runs if table.direction in ("", run.direction)]
        match.run = fitting[0] if len(fitting) == 1 else None
    wanted = Counter(each.run for each in found)
    for match in found:
        match.run = match.run if wanted[match.run] == 1 else None
    return found


def _bare(titles: str) -> str:
    """Return titles without their forces, such as 50 kN."""
    return re.sub(rf"[\d.,]+ ?(?:{FORCE_SYMBOL})\b", "", titles)
