"""This module is the pipeline for every procedure: file, cells, table, mapping, readings."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from worksheets.cells import Cell, Sheet
from worksheets.choosing import all_tables, by_direction, likely_tables, oriented, pointed_at, several
from worksheets.errors import FileError, listed
from worksheets.formats.sheets import read_sheets
from worksheets.guess import guess
from worksheets.headings import Heading
from worksheets.interface import FileReadings, Options
from worksheets.mapped import Mapped, check_roles, placed_on
from worksheets.mapping import Mapping
from worksheets.needs import Needs, StepNeeds
from worksheets.numbers import DECIMAL_SIGNS
from worksheets.sheet_choice import chosen_note, ignored_note, named_sheets
from worksheets.table import Table
from worksheets.values import Values
from worksheets.wording import gettext as _

_PLACE = ("sheet", "left", "first", "last", "decimal_sign", "capacity")


@dataclass(frozen=True)
class Reader:
    """A procedure's reader is the roles that it `needs`, and a function to `store` their values."""

    needs: Needs
    store: Callable[[Values], FileReadings]

    def read_file(self, content: bytes, name: str, options: Options) -> FileReadings:
        return self.read(self.map(self.sheets(content, name), options))

    def sheets(self, content: bytes, name: str) -> list[Sheet]:
        """Return a file's cells. Known headings reveal the separator of a table that has few numbers."""
        return read_sheets(content, name, None if isinstance(self.needs, StepNeeds) else self._is_heading)

    def tables(self, sheets: list[Sheet]) -> list[Table]:
        """Return the tables that look like what is needed."""
        return likely_tables(all_tables(sheets, self.needs), self.needs)

    def map(self, sheets: list[Sheet], options: Options) -> Mapped:
        """Choose the table, and put on it the given mapping, a saved one, or else a guess."""
        if options.decimal_sign not in ("", *DECIMAL_SIGNS):
            message = _("The decimal sign must be a point or a comma.")
            raise FileError(message, option="decimal_sign", choices=DECIMAL_SIGNS)
        given = options.mapping or Mapping()
        given = given.model_copy(update={"sheet": ""}) if options.sheet else given
        every = all_tables(named_sheets(sheets, options.sheet), self.needs)
        likely = likely_tables(every, self.needs)
        if given.sheet and not any(each.heading for each in given.columns):
            named_sheets(sheets, given.sheet)
        if given.columns:
            found = self._given(every, likely, given, options)
        else:
            pointed = pointed_at(every, given)
            tables = [each for each in pointed if each in likely] or likely_tables(pointed, self.needs)
            found = [
                self._saved(each, given, options) or self._guessed(each, given, options) for each in tables
            ]
            # A saved mapping may know a table that no guess would.
            others = (self._saved(each, given, options) for each in pointed if each not in tables)
            found = found if any(each.recognised for each in found) else list(filter(None, others)) or found
        return self._chosen(found, likely, sheets)

    def read(self, mapped: Mapped) -> FileReadings:
        """Return the readings. A refusal carries the mapping, which the user may correct and pass."""
        try:
            if problems := check_roles(mapped.mapping, self.needs):
                raise FileError(*problems, option="mapping")
            if not self.needs.is_met(keys := {each.role for each in mapped.mapping.columns}):
                absent = min((each - keys for each in self.needs.required), key=len)
                labels = listed(each.label for each in self.needs.roles if each.key in absent)
                message = _("The table needs columns headed: %(headings)s.")
                raise FileError(message % {"headings": labels}, option="mapping")
            if mapped.doubts and not mapped.options.attended:
                raise FileError(*mapped.doubts, option="mapping")
            return self.store(Values(mapped))
        except FileError as error:
            error.mapping = mapped.mapping
            raise

    def _is_heading(self, text: str) -> bool:
        heading = Heading(Cell(text, 0, 0), (text,))
        return any(test(heading) for role in self.needs.roles for test in role.names)

    def _guessed(self, table: Table, given: Mapping, options: Options) -> Mapped:
        draft = guess(oriented(table, self.needs, given.transposed), self.needs)
        own = {name: getattr(given, name) for name in _PLACE} | {"rows": given.rows or draft.rows}
        doubts = list(dict.fromkeys(each.message for each in draft.doubts))
        return Mapped(
            draft.table, draft.mapping.model_copy(update=own), self.needs, options, doubts, draft.notes
        )

    def _saved(self, table: Table, given: Mapping, options: Options) -> Mapped | None:
        for name, saved in options.saved.items():
            with suppress(FileError):
                (own,) = pointed_at([table], saved) if saved.last and not given.first else [table]
                own = oriented(own, self.needs, bool(saved.transposed))
                mapping = placed_on(saved, own, whole=True)
                if not check_roles(mapping, self.needs) and given.transposed in (None, own.transposed):
                    place = {key: getattr(given, key) for key in _PLACE if getattr(given, key)}
                    note = _("The saved mapping “%(name)s” was used.") % {"name": name}
                    return Mapped(
                        own,
                        mapping.model_copy(update=place),
                        self.needs,
                        options,
                        [],
                        [note],
                        recognised=name,
                    )
        return None

    def _given(
        self, every: list[Table], likely: list[Table], given: Mapping, options: Options
    ) -> list[Mapped]:
        pointed, found, refusals = pointed_at(every, given), [], []
        if not any(each.heading for each in given.columns):
            pointed = [each for each in pointed if each in likely] or likely_tables(pointed, self.needs)
        for table in sorted(pointed, key=lambda each: each not in likely):
            own = oriented(table, self.needs, given.columns[0].at.isdigit())
            try:
                mapping = placed_on(given, own)
            except FileError as error:
                refusals.append(error)
            else:
                found.append(
                    Mapped(own, mapping, self.needs, options, list(self._open_doubts(own, mapping, options)))
                )
        if not found:
            raise refusals[0]
        return found

    def _open_doubts(self, table: Table, mapping: Mapping, options: Options) -> Iterator[str]:
        """Yield the doubts about what a person has left as it was guessed. To pass a mapping confirms it."""
        ours = {each.at: (each.role, each.series, each.direction, each.unit) for each in mapping.columns}
        draft = guess(table, self.needs) if options.attended else None
        for message, about in draft.doubts if draft else ():
            columns = [each.as_column() for each in about]
            is_kept = all(
                ours[each.at] == (each.role, each.series, each.direction, each.unit) for each in columns
            )
            if is_kept and (about or (draft and draft.rows and draft.rows == mapping.rows)):
                yield message

    def _chosen(self, found: list[Mapped], likely: list[Table], sheets: list[Sheet]) -> Mapped:
        meant = by_direction([each.table for each in found], self.needs.direction)
        mapped = next(each for each in found if each.table is meant[0])
        table, doubts, mapping = mapped.table, mapped.doubts, mapped.mapping
        mapping = mapping.model_copy(update={"sheet": table.sheet.name}) if sheets[1:] else mapping
        if len(likely) > 1 or len(found) > 1:
            place = {"left": table.pointer.left, "first": mapping.first or table.pointer.first}
            mapping = mapping.model_copy(update=place)
        if len(meant) > 1:
            error = several(meant)
            if not mapped.options.attended:
                error.mapping = mapping
                raise error
            doubts = [*error.messages, *doubts]
        notes = [*chosen_note(table.sheet), *ignored_note(sheets, table.sheet), *mapped.notes]
        if sum(each.sheet is table.sheet for each in likely) > 1:
            notes.append(_("Only the table at %(place)s was read.") % {"place": table.title})
        if self.needs.direction and table.direction not in ("", self.needs.direction):
            other = _("The table’s title names the other direction of force than the run’s.")
            doubts, notes = (
                ([*doubts, other], notes) if mapped.options.attended else (doubts, [*notes, other])
            )
        return replace(mapped, mapping=mapping, doubts=doubts, notes=notes, tables=likely)
