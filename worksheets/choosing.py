"""This module lists the tables of a file that could hold what is needed, and picks the one that is meant."""

from dataclasses import replace
from typing import NamedTuple

from worksheets.cells import Sheet, line_index
from worksheets.errors import FileError, listed
from worksheets.finding import between, find_tables
from worksheets.guess import Draft, guess
from worksheets.limits import MAX_TABLES
from worksheets.mapping import IGNORED, Mapping
from worksheets.needs import Needs, StepNeeds
from worksheets.orientation import runs_across, side_by_side, turned
from worksheets.table import Table
from worksheets.wording import gettext as _


class FileTables(NamedTuple):
    """A file has `every` table of numbers, of which the `likely` ones look like what is needed."""

    every: list[Table]
    likely: list[Table]


def tables_of(sheets: list[Sheet], needs: Needs) -> FileTables:
    every = _all_tables(sheets, needs)
    return FileTables(every, likely_tables(every, needs))


def _all_tables(sheets: list[Sheet], needs: Needs) -> list[Table]:
    """Return every table of numbers, upright. A sheet of raw data is passed over if there are others."""
    tables, refusals = [], []
    for sheet in sheets:
        try:
            found = find_tables(sheet, needs.numbers)
        except FileError as error:
            refusals.append(error)
        else:
            tables += [part for table in found for part in side_by_side(table)]
        if len(tables) > MAX_TABLES:
            message = _(
                "The file holds more than %(count)s tables. Copy those that are needed into a new file."
            )
            raise FileError(message % {"count": MAX_TABLES})
    if not tables:
        raise next(iter(refusals), FileError(_("No table of numbers was found in the file.")))
    return _joined(tables, needs)


def oriented(table: Table, needs: Needs, transposed: bool | None = None) -> Table:
    if transposed is None:
        transposed = isinstance(needs, StepNeeds) and runs_across(table)
    return turned(table) if transposed else table


def likely_tables(tables: list[Table], needs: Needs) -> list[Table]:
    """Return the tables that look like what is needed, or else the largest.

    One with a slip in it still counts: to pass over it could load last year's readings.
    """
    if len(tables) == 1:
        return tables
    likely = [table for table in tables if _is_likely(guess(oriented(table, needs), needs))]
    return likely or [max(tables, key=lambda table: len(table.core) * len(table.filled))]


def pointed_at(tables: list[Table], mapping: Mapping) -> list[Table]:
    """Return the tables that a mapping's `sheet`, `left`, `first` and `last` leave."""
    on_sheet = [each for each in tables if each.sheet.name.casefold() == mapping.sheet.strip().casefold()]
    tables = on_sheet or tables
    tables = (
        [each for each in tables if each.pointer.left == mapping.left] or tables if mapping.left else tables
    )
    first, last = (line_index(each) if each else None for each in (mapping.first, mapping.last))
    if first is None and last is None:
        return tables
    found: dict[tuple[str, str | None], Table] = {}
    for table in tables if first is not None else reversed(tables):
        reaches = table.core[-1].index >= first if first is not None else table.core[0].index <= (last or 0)
        if reaches:
            found.setdefault((table.sheet.name, table.pointer.left), table)
    return [between(table, first, last) for table in found.values() or tables[-1:]]


def by_direction(tables: list[Table], direction: str) -> list[Table]:
    """Leave out the tables of the other direction of force, if each table names its own."""
    own = [table for table in tables if table.direction == direction]
    return own if own and all(table.direction for table in tables) else tables


def several(tables: list[Table]) -> FileError:
    if len(names := list(dict.fromkeys(table.sheet.name for table in tables))) > 1:
        message = _("More than one sheet holds readings: %(sheets)s. Choose the sheet.")
        return FileError(message % {"sheets": listed(names)}, option="sheet", choices=names)
    message = _("More than one table holds readings (%(tables)s). Choose the one that is meant.")
    return FileError(message % {"tables": "; ".join(table.title for table in tables[:12])}, option="mapping")


def _is_likely(draft: Draft) -> bool:
    needs = draft.needs
    if not isinstance(needs, StepNeeds):
        return any(each.role != IGNORED for each in draft.columns) and needs.is_met(
            {each.role for each in draft.columns}
        )
    steps, series = draft.having("step"), draft.having(needs.main.key)
    has_zero = not steps or 0 in steps[0].values or draft.rows
    return bool(series and len(draft.table.core) > 3 and (has_zero or len(series) in map(len, needs.plans)))


def _joined(tables: list[Table], needs: Needs) -> list[Table]:
    """Join each table to the one above if it continues that, as below a remark or repeated headings."""
    joined, draft = tables[:1], None
    for table in tables[1:]:
        above = joined[-1]
        if (above.sheet, above.pointer.left) != (table.sheet, table.pointer.left):
            continues = False
        elif isinstance(needs, StepNeeds):
            if continues := _are_alike(above, table):
                # A long log is not guessed again for each page of it.
                if not draft or (draft.is_short and len(above.core) < 10 * len(table.core)):
                    draft = guess(above, needs)
                continues = draft.is_short or _is_rest(guess(table, needs), draft)
        else:
            draft = draft or guess(above, needs)
            follows = bool(above.head) and above.filled == table.filled and not table.titles
            is_remark = (follows or _is_likely(draft)) and not _is_likely(guess(table, needs))
            continues = is_remark or [row.text for row in above.head] == [row.text for row in table.head]
        if continues:
            rows = [row for row in table.head if row.index > above.rows[-1].index] + table.rows
            joined[-1] = replace(above, rows=above.rows + rows)
        else:
            joined, draft = [*joined, table], None
    return joined


def _is_rest(below: Draft, above: Draft) -> bool:
    return below.is_short or (below.begins_loaded and above.ends_loaded and not above.begins_loaded)


def _are_alike(table: Table, below: Table) -> bool:
    pairs = [(table.headings.get(at), below.headings[at]) for at in below.filled if at in below.headings]
    return (
        below.direction in ("", table.direction)
        and table.filled == below.filled
        and all(
            one and other.units in ([], one.units) and one.is_aside == other.is_aside for one, other in pairs
        )
        and all(other.direction != "up" for one, other in pairs if one and one.direction == "down")
    )
