"""This module reads one old workbook as a run like the pattern, and evaluates it. It stores nothing."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from worksheets.table import Table

import forcemath
from calibrations.file_import import proposal_of, with_display_unit
from calibrations.models import Instrument, Run
from calibrations.services import mappings, repeat
from calibrations.services.runs import unsuitable
from calibrations.setup import setup_of
from forcemath.rulings import LATEST_EDITION
from imports.history.comparison import Comparison
from imports.history.facts import read_facts
from imports.history.instruments import registered_instruments, type_of
from imports.history.places import Workbook
from imports.models import HistoryImport, ImportedFile, Outcome
from laboratory.wording import decimal_sign
from worksheets import FileError, Options, Sheet, read_sheets
from worksheets.mapping import Mapping

# These fields of an `ImportedFile` are worked out from its content.
DERIVED = (
    *("outcome", "notes", "instrument", "serial", "calibrated_on", "certificate_number", "customer"),
    *("designation", "nominal_force", "direction", "mapping", "document", "result", "comparison"),
)


@dataclass
class OldWorkbook:
    """Reads a stored file by its import's settings. `sheets` and `workbook` raise `FileError`."""

    batch: HistoryImport
    name: str
    content: bytes

    @property
    def pattern(self) -> Run:
        if self.batch.pattern is None:
            raise FileError(_("The run that served as the pattern has been deleted."))
        return self.batch.pattern

    @cached_property
    def sheets(self) -> list[Sheet]:
        return read_sheets(self.content, self.name)

    @cached_property
    def _tables(self) -> list[Table]:
        return setup_of(self.pattern).file_reader(self.pattern).tables(self.sheets)

    @cached_property
    def _index(self) -> int | None:
        """Return the index of the file's only table, or of its only one in the pattern's direction."""
        indices = range(len(self._tables))
        own = [at for at in indices if self._tables[at].direction == self.pattern.direction]
        if not own and self.batch.mapping:
            own = [at for at in indices if self._tables[at].sheet.name == self.batch.mapping.get("sheet")]
        return own[0] if len(own) == 1 else 0 if len(indices) == 1 else None

    @cached_property
    def workbook(self) -> Workbook:
        if self._index is None:
            return Workbook(self.sheets)
        table = self._tables[self._index]
        # The workbook's own table of results may look like readings too, but names no direction.
        alike = [each for each in self._tables if bool(each.direction) == bool(table.direction)]
        return Workbook(self.sheets, table.sheet.name, alike.index(table), len(alike))

    def evaluated(self, places: dict[str, str]) -> ImportedFile:
        """Return an unsaved file whose `DERIVED` fields say what became of the workbook."""
        file = ImportedFile(name=self.name)
        try:
            self._fill(file, places)
        except (FileError, ValidationError) as error:
            file.outcome, file.notes, file.instrument = Outcome.REFUSED, error.messages, None
        return file

    def _fill(self, file: ImportedFile, places: dict[str, str]) -> None:
        run = self._run_of(file, places)
        setup = setup_of(run)
        reader = setup.file_reader(run)
        proposal = proposal_of(
            run, reader.read(reader.map(self.sheets, with_display_unit(run, self._options())))
        )
        run, file.mapping = proposal.run, proposal.mapping.as_data()
        # The equipment's records may not reach back so far, which alone is no reason to refuse history.
        doubts = [message for _field, message in unsuitable(run)]
        document = {"rulings": LATEST_EDITION, **setup.own_document(run)}
        try:
            result: Any = forcemath.evaluate(document)
        except forcemath.InvalidDocument as error:
            problems = [f"{field}: {message}" for field, message in setup.run_problems(error.problems)]
            raise FileError(*doubts, *problems) from None
        comparison = Comparison(result, proposal.mapping.decimal_sign or ".", self.batch.tolerance_pct)
        comparison.add_all(self.workbook, self.content, places)
        file.document, file.result, file.comparison = document, result, comparison.figures
        suspects = [f"{each['cell'] or each['field']}: {each['message']}" for each in proposal.suspects]
        file.notes = [*comparison.gaps, *comparison.notes, *doubts, *suspects, *file.notes, *proposal.notes]
        is_complete = comparison.figures and not comparison.gaps
        file.outcome = (
            Outcome.DIFFERS if file.differing else Outcome.AGREES if is_complete else Outcome.INCOMPLETE
        )

    def _options(self) -> Options:
        table = None if self._index is None else self._tables[self._index]
        if not self.batch.mapping:
            return Options(mapping=table and table.pointer, saved=mappings.saved_for(self.batch.procedure))
        # A saved mapping names no place for a table that its direction tells from the others.
        place = table.pointer.as_data() if table and table.direction else {}
        return Options(mapping=Mapping.model_validate(place | self.batch.mapping))

    def _run_of(self, file: ImportedFile, places: dict[str, str]) -> Run:
        """Put the workbook's facts into `file`, and return an unsaved run like the pattern that has them."""
        pattern = self.pattern
        units = {"nominal_force": pattern.force_unit}
        units["resolution"] = getattr(pattern, setup_of(pattern).display_field)
        facts, problems = read_facts(self.workbook, places, units, self.batch.date_order, decimal_sign())
        for name in facts.keys() & set(DERIVED):
            setattr(file, name, facts[name])
        if problems:
            raise FileError(*problems)
        calibration = repeat.like(pattern.calibration)
        calibration.calibrated_on = file.calibrated_on or pattern.calibration.calibrated_on
        found = registered_instruments(file, pattern)
        file.instrument = found[0] if len(found) == 1 else None
        if len(found) > 1:
            file.notes = [
                _("Several instruments have this serial number. Say where the sheet states the type.")
            ]
        calibration.instrument = file.instrument or Instrument(type=type_of(file, pattern))
        run = repeat.run_like(pattern, calibration)
        named = "" if self._index is None else self._tables[self._index].direction
        file.direction = run.direction = named or pattern.direction
        run.resolution = facts.get("resolution", pattern.resolution)
        temperatures = [*facts.get("temperature", ()), *facts.get("second_temperature", ())]
        run.temperature_min = min(temperatures, default=pattern.temperature_min)
        run.temperature_max = max(temperatures, default=pattern.temperature_max)
        return run
