"""This module puts a mapping on the table that is meant: the one given, a saved one, or else a guess."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from worksheets.cells import Sheet
from worksheets.choosing import (
    FileTables,
    by_direction,
    likely_tables,
    oriented,
    pointed_at,
    several,
    tables_of,
)
from worksheets.errors import FileError
from worksheets.guess import guess
from worksheets.interface import Options
from worksheets.kinds import is_numeric, number_columns
from worksheets.mapped import Mapped, check_roles, placed_on
from worksheets.mapping import Column, Mapping
from worksheets.needs import Needs
from worksheets.sheet_choice import chosen_note, ignored_note, named_sheets
from worksheets.table import Table
from worksheets.wording import gettext as _

_OF_THE_FILE = {"sheet", "left", "first", "last", "decimal_sign", "capacity"}


class Mapper:
    def __init__(
        self, sheets: list[Sheet], needs: Needs, options: Options, tables: FileTables | None
    ) -> None:
        self.sheets, self.needs, self.options = sheets, needs, options
        self.given = (options.mapping or Mapping()).changed(**({"sheet": ""} if options.sheet else {}))
        self.has_headings = any(each.heading for each in self.given.columns)
        named_sheets(sheets, self.given.sheet)
        every, self.likely = tables or tables_of(named_sheets(sheets, options.sheet), needs)
        self.pointed = pointed_at(every, self.given)

    def mapped(self) -> Mapped:
        tables = [each for each in self.pointed if each in self.likely] or likely_tables(
            self.pointed, self.needs
        )
        others = [each for each in self.pointed if each not in tables]
        if self.given.columns:
            return self._chosen(self._with_given(tables + others * self.has_headings))
        found = [self._with_saved(each) or self._with_guess(each) for each in tables]
        if not any(each.recognised for each in found):
            # A saved mapping may know a table that no guess would.
            found = list(filter(None, map(self._with_saved, others))) or found
        # Among tables that are alike, a saved mapping knows the one that was chosen for it.
        own = [each for each in found if each.recognised and self._is_saved_place(each)]
        return self._chosen(own if len(own) == 1 else found)

    def _is_saved_place(self, mapped: Mapped) -> bool:
        saved, pointer = self.options.saved[mapped.recognised], mapped.table.pointer
        on_sheet = [each for each in self.likely if each.sheet is mapped.table.sheet]
        is_there = len(on_sheet) == 1 or (saved.left, saved.first) == (pointer.left, pointer.first)
        return bool(saved.sheet or saved.first) and saved.sheet == pointer.sheet and is_there

    def _on(self, table: Table, mapping: Mapping, **about: Any) -> Mapped:
        own = self.given.model_dump(include=_OF_THE_FILE, exclude_defaults=True)
        return Mapped(table, mapping.changed(**own), self.needs, self.options, tables=self.likely, **about)

    def _with_guess(self, table: Table) -> Mapped:
        draft = guess(oriented(table, self.needs, self.given.transposed), self.needs)
        doubts = list(dict.fromkeys(each.message for each in draft.doubts))
        mapping = draft.mapping.changed(rows=self.given.rows or draft.rows)
        return self._on(draft.table, mapping, doubts=doubts, notes=draft.notes)

    def _with_saved(self, table: Table) -> Mapped | None:
        for name, saved in self.options.saved.items():
            ends = bool(saved.last) and not (self.given.first or self.given.last)
            # The last row of another file must not cut this one short.
            cuts = ends and any(
                is_numeric(row[table.filled[0]]) for row in table.core if str(row.index) == saved.last
            )
            if cuts or self.given.transposed not in (None, bool(saved.transposed)):
                continue
            with suppress(FileError):
                own = oriented(
                    pointed_at([table], saved)[0] if ends else table, self.needs, bool(saved.transposed)
                )
                if not check_roles(mapping := placed_on(saved, own, whole=True), self.needs):
                    note = _("The saved mapping “%(name)s” was used.") % {"name": name}
                    mapping = mapping.changed(
                        sheet="", left=None, **({} if ends else {"first": None, "last": None})
                    )
                    return self._on(own, mapping, notes=[note], recognised=name)
        return None

    def _with_given(self, tables: list[Table]) -> list[Mapped]:
        found, refusals = [], []
        for table in (oriented(each, self.needs, self.given.columns[0].at.isdigit()) for each in tables):
            try:
                mapping = placed_on(self.given, table)
            except FileError as error:
                refusals.append(error)
            else:
                found.append(self._on(table, mapping, doubts=self._open_doubts(table, mapping)))
        if not found:
            raise refusals[0]
        return found

    def _open_doubts(self, table: Table, mapping: Mapping) -> list[str]:
        """Return the doubts about what a person has left as guessed. To pass a mapping confirms it."""

        def meaning(column: Column) -> tuple[object, ...]:
            return column.at, column.role, column.series, column.direction, column.unit

        if not self.options.attended:
            return []
        draft, kept = guess(table, self.needs), set(map(meaning, mapping.columns))
        are_rows_kept = bool(draft.rows) and draft.rows == mapping.rows
        return [
            message
            for message, about in draft.doubts
            if (about or are_rows_kept) and all(meaning(each.as_column()) in kept for each in about)
        ]

    def _chosen(self, found: list[Mapped]) -> Mapped:
        """Pick the table of the run's direction. Of several, a clear one is shown, and never read unasked."""
        meant = by_direction([each.table for each in found], self.needs.direction)
        mapped = min((each for each in found if each.table in meant), key=lambda each: bool(each.doubts))
        table, mapping, doubts = mapped.table, mapped.mapping, list(mapped.doubts)
        notes = [*chosen_note(table.sheet), *ignored_note(self.sheets, table.sheet), *mapped.notes]
        if self.sheets[1:]:
            mapping = mapping.changed(sheet=table.sheet.name)
        if self.likely[1:] or found[1:]:
            mapping = mapping.changed(left=table.pointer.left, first=mapping.first or table.pointer.first)
        if meant[1:]:
            error = several(meant)
            if not self.options.attended:
                error.mapping = mapping
                raise error
            doubts[:0] = error.messages
        if sum(each.sheet is table.sheet for each in self.likely) > 1:
            notes.append(_("Only the table at %(place)s was read.") % {"place": table.title})
        if any(number_columns(row) for row in table.sheet.rows if str(row.index) == mapping.last):
            notes.append(
                _("The table goes on below row %(last)s, where the mapping ends.") % {"last": mapping.last}
            )
        if self.needs.direction and table.direction not in ("", self.needs.direction):
            remarks = doubts if self.options.attended else notes
            remarks.append(_("The table’s title names the other direction of force than the run’s."))
        return replace(mapped, mapping=mapping, doubts=doubts, notes=notes)
