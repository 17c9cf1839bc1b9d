"""This module is the pipeline for every procedure: file, cells, table, mapping, readings."""

from collections.abc import Callable
from dataclasses import dataclass

from worksheets.cells import Cell, Sheet
from worksheets.choosing import FileTables, tables_of
from worksheets.errors import FileError, listed
from worksheets.formats.sheets import read_sheets
from worksheets.headings import Heading
from worksheets.interface import FileReadings, Options
from worksheets.mapped import Mapped, check_roles
from worksheets.mapper import Mapper
from worksheets.needs import Needs, StepNeeds
from worksheets.numbers import DECIMAL_SIGNS
from worksheets.values import Values
from worksheets.wording import gettext as _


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

    def tables(self, sheets: list[Sheet]) -> FileTables:
        return tables_of(sheets, self.needs)

    def map(self, sheets: list[Sheet], options: Options, tables: FileTables | None = None) -> Mapped:
        """Choose the table, and put on it the given mapping, a saved one, or else a guess.

        A caller that maps one table after another passes the sheets' `tables`, to find them only once.
        """
        if options.decimal_sign not in ("", *DECIMAL_SIGNS):
            message = _("The decimal sign must be a point or a comma.")
            raise FileError(message, option="decimal_sign", choices=DECIMAL_SIGNS)
        return Mapper(sheets, self.needs, options, tables).mapped()

    def read(self, mapped: Mapped) -> FileReadings:
        """Return the readings. A refusal carries the mapping, which the user may correct and pass."""
        try:
            if problems := check_roles(mapped.mapping, self.needs):
                raise FileError(*mapped.doubts, *problems, option="mapping")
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
