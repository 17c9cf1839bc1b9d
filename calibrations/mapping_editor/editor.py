"""This module lays the user's edits over the mapping that a reader proposes."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from calibrations.mapping_editor.edits import Values
from calibrations.mapping_editor.form import GUESS, TableForm
from calibrations.mapping_editor.near_match import fitted, most_alike
from calibrations.mapping_editor.units import with_units
from worksheets import FileError, FileReadings, Options, Reader, Sheet
from worksheets.choosing import by_direction
from worksheets.kinds import is_words
from worksheets.mapped import Mapped
from worksheets.mapping import IGNORED, Column, Mapping, RowRole
from worksheets.needs import Choice

ROW_ROLES = ("", "zero", IGNORED)
_FROM_FILE = {"columns": {"__all__": {"stated_unit"}}}


def key_of(each: Column | Choice) -> str:
    """Return the value by which a select knows a role, with its series and direction."""
    return f"{each.role}:{each.series or ''}:{each.direction}"


class Editor:
    """An editor maps a file's sheets. It holds the result in `mapped`, or else the `refusal`."""

    def __init__(self, reader: Reader, sheets: list[Sheet], options: Options, edits: Values) -> None:
        self.reader, self.sheets, self.edits = reader, sheets, edits
        self.choices = {key_of(each): each for each in reader.needs.choices}
        self.tables = self._tables()
        self.form = TableForm(edits, options.saved, {key: title for key, (title, _at) in self.tables.items()})
        self.options = replace(
            options,
            attended=True,
            leave_empty=True,
            decimal_sign=self.form.cleaned_data.get("decimal_sign") or options.decimal_sign,
        )
        self.mapped: Mapped | None = None
        self.refusal: FileError | None = None
        self.saved_name = ""
        """The mapping is this saved one, or began as it."""
        self.recognised = ""
        """The file was recognised as this saved mapping's, and the user has left it at that."""
        self.alike = ""
        """The file was not recognised, but has most of this saved mapping's headings."""
        self.is_table_open = False
        """Several tables could be meant, and the user has not chosen one."""
        try:
            self._map()
        except FileError as error:
            self.refusal = error

    def read(self) -> FileReadings | None:
        """Return what the mapping reads, or None with the reason in `refusal`."""
        try:
            return self.reader.read(self.mapped) if self.mapped and not self.refusal else None
        except FileError as error:
            self.refusal = error
            return None

    def _tables(self) -> dict[str, tuple[str, Mapping]]:
        """Return the title and place of each table, and of each sheet on which none was found."""
        found = []
        with suppress(FileError):
            found = [(each.title, each.pointer) for each in self.reader.tables(self.sheets).likely]
        with_table = {pointer.sheet for _title, pointer in found}
        others = (each.name for each in self.sheets if each.rows and each.name not in with_table)
        found += [(name, Mapping(sheet=name)) for name in others]
        return {str(index): each for index, each in enumerate(found)}

    def _map(self) -> None:
        chosen, place, options = self.form.cleaned_data, self.form.place(), self.options
        if chosen.get("table"):
            place = self.tables[chosen["table"]][1].as_data() | place
            options = replace(options, sheet="")
        name = chosen.get("saved", "")[1:]
        if by_hand := options.saved.get(name):
            place = by_hand.model_dump(include={"transposed", "decimal_sign"}, exclude_defaults=True) | place
        if chosen.get("saved"):
            options = replace(options, saved={name: by_hand} if by_hand else {})
        # A mapping that came with the file holds until the user asks for another, or for another table.
        given = (
            Mapping()
            if chosen.get("saved") or chosen.get("table") or "transposed" in place
            else options.mapping
        )
        given = (given or Mapping()).model_copy(update=place)
        first = self.reader.map(self.sheets, replace(options, mapping=given))
        if chosen.get("table") and first.table.sheet.name != given.sheet:
            raise FileError(_("This sheet has no table of numbers."))
        self.mapped = first
        self.saved_name = first.recognised or name
        proposed = first.mapping
        columns, rows = proposed.columns, proposed.rows
        if by_hand and not first.recognised:
            columns = fitted(columns, by_hand)
            rows = rows + [each for each in by_hand.rows if each.label]
        elif not first.recognised and not given.columns:
            self.alike = most_alike(proposed, options.saved)
        meant = by_direction(first.tables, self.reader.needs.direction)
        self.is_table_open = bool(meant[1:] and first.doubts and not chosen.get("table"))
        edited = proposed.changed(columns=list(map(self._with_role, columns)), rows=self._rows(rows, first))
        columns, doubts = with_units(replace(first, mapping=edited), self.edits)
        edited = edited.changed(columns=columns)
        if edited.model_dump(exclude=_FROM_FILE) == proposed.model_dump(exclude=_FROM_FILE):
            self.mapped, self.recognised = replace(first, mapping=edited), first.recognised
            return
        # The edited mapping names its table, but the user has not chosen among several by that.
        choice = first.doubts[:1] if self.is_table_open else []
        mapped = self.reader.map(self.sheets, replace(options, mapping=edited, saved={}))
        self.mapped = replace(mapped, doubts=list(dict.fromkeys([*choice, *doubts, *mapped.doubts])))

    def _with_role(self, column: Column) -> Column:
        if not (choice := self.choices.get(self.edits.get(f"role-{column.at}", ""))):
            return column
        update = {"role": choice.role, "series": choice.series, "direction": choice.direction}
        unit = column.unit if choice.role == column.role else ""
        return column.model_copy(update=update | {"basis": "user", "unit": unit})

    def _rows(self, roles: list[RowRole], mapped: Mapped) -> list[RowRole]:
        rows = mapped.table.rows
        texts = Counter(cell.text for row in rows for cell in row.cells.values())
        for row in (each for each in rows if self.edits.get(f"row-{each.name}") in ROW_ROLES):
            role: Any = self.edits[f"row-{row.name}"]
            if not role:
                own = {cell.text for cell in row.cells.values()}
                roles = [
                    each for each in roles if (each.label not in own if each.label else each.at != row.name)
                ]
                continue
            # By a label of its own, the row is found again in the next file, wherever it stands there.
            first = next(iter(row.cells.values()))
            is_label = is_words(first) and texts[first.text] == 1 and len(first.text) < 100
            roles = [each for each in roles if each.label or each.at != row.name]
            roles.append(RowRole(at=row.name, label=first.text if is_label else "", role=role))
        return roles

    @property
    def table_key(self) -> str:
        """Return the key of the table that is shown."""
        if chosen := self.form.cleaned_data.get("table"):
            return str(chosen)
        place = self.mapped.table.pointer if self.mapped else Mapping(sheet=self.options.sheet)
        same = [key for key, (_title, pointer) in self.tables.items() if pointer == place]
        same += [key for key, (_title, pointer) in self.tables.items() if pointer.sheet == place.sheet]
        return next(iter([*same, *self.tables]), "")

    @property
    def sheet(self) -> Sheet:
        name = self.tables[self.table_key][1].sheet if self.tables else ""
        named = (each for each in self.sheets if each.name == name)
        return self.mapped.table.sheet if self.mapped else next(named, Sheet("", []))

    @property
    def is_transposed(self) -> bool:
        return self.mapped.table.transposed if self.mapped else self.edits.get("transposed") == "yes"

    def found(self) -> Values:
        """Return what the controls of the table's form show where the user has said nothing."""
        found = {
            "saved": f"={self.saved_name}" if self.saved_name else GUESS,
            "table": self.table_key,
            "transposed": "yes" if self.is_transposed else "no",
            "decimal_sign": self.options.decimal_sign,
        }
        if self.mapped:
            rows = [
                cell.row + 1
                for row in self.mapped.table.core + self.mapped.body
                for cell in row.cells.values()
            ]
            found |= {"first": self.mapped.mapping.first or str(min(rows)), "last": str(max(rows))}
        return found

    def label_of(self, column: Column) -> str:
        role, choice = self.reader.needs.role(column.role), self.choices.get(key_of(column))
        return (
            choice.label if choice else f"{role.label if role else column.role} {column.series or ''}".strip()
        )

    @property
    def to_confirm(self) -> list[str]:
        """Return what the user must confirm: the reader's doubts, and each role that no heading told."""
        if not self.mapped:
            return []
        message = (
            _("Row %(at)s is taken as “%(role)s”.")
            if self.is_transposed
            else _("Column %(at)s is taken as “%(role)s”.")
        )
        unsure = [each for each in self.mapped.mapping.columns if not each.is_told]
        named = ((f"{each.at} ({each.heading[:40]})" if each.heading else each.at, each) for each in unsure)
        taken = _("The table at %(place)s is taken.") % {"place": self.mapped.table.title}
        return [
            *self.mapped.doubts,
            *([taken] if self.is_table_open else []),
            *(message % {"at": at, "role": self.label_of(each)} for at, each in named),
        ]
