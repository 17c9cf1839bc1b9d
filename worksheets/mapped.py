"""This module puts a mapping on a table, and refuses one that does not fit it."""

from dataclasses import dataclass, field
from functools import cached_property

from worksheets.body import body_of, label_of, names_zero, plain_body
from worksheets.cells import Row, line_index
from worksheets.errors import FileError, listed
from worksheets.interface import Options
from worksheets.kinds import is_numeric, is_zero
from worksheets.mapping import IGNORED, Column, Mapping
from worksheets.needs import Needs, Role, StepNeeds
from worksheets.stated_units.columns import Stated, stated_units
from worksheets.table import Table
from worksheets.wording import gettext as _


@dataclass(frozen=True, eq=False)
class Mapped:
    """A mapped table has a role for each column, and `doubts` that a person must confirm."""

    table: Table
    mapping: Mapping
    needs: Needs
    options: Options
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    """Any of these tables of the file could be the one that is meant."""
    recognised: str = ""
    """The table has the headings of the saved mapping of this name."""

    def index(self, column: Column) -> int:
        return line_index(column.at)

    @cached_property
    def roles(self) -> dict[int, Role]:
        roles = ((self.index(each), self.needs.role(each.role)) for each in self.mapping.columns)
        return {at: role for at, role in roles if role}

    @cached_property
    def force_columns(self) -> list[Column]:
        """Return the column of steps, or else those whose forces lead to the steps."""
        if not isinstance(self.needs, StepNeeds):
            return []
        return self.mapping.having("step") or self.mapping.having(self.needs.force_role.key)

    @cached_property
    def body(self) -> list[Row]:
        """Return the rows that are read."""
        rows = [row for row in self.table.rows if self.row_role(row) != IGNORED]
        if not self.force_columns:
            return plain_body(self.table, rows)
        force = self.index(self.force_columns[0])
        series = [at for at, role in self.roles.items() if at != force and role.kind != "text"]
        kept = {row.index for row in body_of(self.table, rows, force, sorted(series))} if series else set()
        return [row for row in rows if row.index in kept or self.row_role(row) == "zero"]

    @property
    def around(self) -> list[Row]:
        """Return the titles, and the rows below the headings that are not read."""
        used = {id(row) for row in self.body}
        return [row for row in self.table.titles + self.table.rows if id(row) not in used]

    @property
    def is_confirmed(self) -> bool:
        """Tell whether the roles are a person's, and no guess."""
        return bool(self.recognised or (self.options.mapping and self.options.mapping.columns))

    @cached_property
    def _row_roles(self) -> tuple[dict[str, str], dict[str, str]]:
        by_label: dict[str, str] = {each.label: each.role for each in self.mapping.rows if each.label}
        return by_label, {each.at: each.role for each in self.mapping.rows if not each.label}

    def row_role(self, row: Row) -> str:
        """Return `ignored` or `zero` if the mapping says so of a row, or else ""."""
        by_label, by_name = self._row_roles
        labels = (by_label[cell.text] for cell in row.cells.values() if cell.text in by_label)
        return by_name.get(row.name) or next(labels, "")

    def is_zero(self, row: Row) -> bool:
        """Tell whether a row holds zero readings: by its force, its label or the mapping."""
        label = label_of(row, self.index(self.force_columns[0]))
        return self.row_role(row) == "zero" or is_zero(label) or names_zero(label)

    @cached_property
    def stated(self) -> dict[int, Stated]:
        return stated_units(self.table, self.body, self.roles)

    @property
    def portable(self) -> Mapping:
        """Return the mapping without what holds for this file alone, so that it can be saved for others."""
        mapping, pointer = self.mapping, self.table.pointer
        rows = {row.name: row for row in self.table.rows}
        labels = [each for each in mapping.rows if each.label and each.at in rows]
        labels = [
            each
            for each in labels
            if any(cell.text == each.label and not is_numeric(cell) for cell in rows[each.at].cells.values())
        ]
        own: dict[str, object] = {"capacity": None, "rows": labels}
        if self.table.direction or len(self.tables) < 2:
            own |= {"sheet": "", "left": None}
            own |= {"first": None} if mapping.first == pointer.first and not mapping.last else {}
        return mapping.changed(**own)


def check_roles(mapping: Mapping, needs: Needs) -> list[str]:
    """Return what a mapping names that this run does not have, and what it names twice."""
    problems: list[str] = []
    seen: dict[object, list[str]] = {}
    allowed = {each[:3] for each in needs.choices}
    for column in (each for each in mapping.columns if each.role != IGNORED):
        key, role = (column.role, column.series, column.direction), needs.role(column.role)
        names = {
            "at": _line(column.at),
            "role": column.role,
            "roles": listed(each.key for each in needs.roles),
        }
        if role is None:
            problems.append(
                _("The mapping gives %(at)s the role “%(role)s”. Choose one of: %(roles)s.") % names
            )
        elif key not in allowed:
            problems.append(_("The mapping gives %(at)s a series that this set-up does not have.") % names)
        elif len(others := seen.setdefault(key, [])) >= role.most:
            message = _("The mapping gives %(other)s and %(at)s the same role. Change one of them.")
            problems.append(message % (names | {"other": _line(others[0])}))
        else:
            others.append(column.at)
    return problems


def placed_on(mapping: Mapping, table: Table, *, whole: bool = False) -> Mapping:
    """Return the mapping with one entry for each of the table's columns, or refuse other headings.

    A table with the same headings in the same order may stand further left or right. With `whole`, it must
    have no others.
    """
    given = sorted(mapping.columns, key=lambda column: line_index(column.at))
    if len({each.at for each in given}) < len(given):
        raise FileError(_("The mapping names a column twice."), option="mapping")
    ours = [(line_index(each.at), _plain(each.heading)) for each in given if each.heading]
    theirs = [(at, _plain(each.text)) for at, each in table.headings.items() if each.text]
    shift = theirs[0][0] - ours[0][0] if ours and theirs else 0
    is_same = bool(ours) and [(at + shift, text) for at, text in ours] == theirs
    if whole and not is_same:
        raise FileError(_("The file has other headings than the mapping."), option="mapping")
    placed = {}
    for column in given:
        at = line_index(column.at) + (shift if is_same else 0)
        if at not in table.headings and column.role == IGNORED:
            continue
        if at not in table.headings or column.at.isdigit() != table.transposed:
            raise FileError(
                _("The table has nothing at %(at)s.") % {"at": _line(column.at)}, option="mapping"
            )
        heading = table.headings[at]
        if column.heading and _plain(column.heading) != _plain(heading.text):
            message = _("Cell %(cell)s: the heading is “%(found)s”, and the mapping expects “%(heading)s”.")
            names = {"cell": heading.cell.address, "found": heading.text, "heading": column.heading}
            raise FileError(message % names, option="mapping")
        placed[at] = column
    columns = [
        placed.get(at, Column(at="A", role=IGNORED)).model_copy(
            update={"at": table.column_name(at), "heading": heading.text}
        )
        for at, heading in table.headings.items()
    ]
    return mapping.changed(columns=columns, transposed=table.transposed)


def _line(name: str) -> str:
    return (_("row %(name)s") if name.isdigit() else _("column %(name)s")) % {"name": name}


def _plain(heading: str) -> str:
    return " ".join(heading.split())
