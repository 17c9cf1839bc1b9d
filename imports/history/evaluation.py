"""This module reads one old workbook as a run like the pattern, and evaluates it. It stores nothing."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

import forcemath
from calibrations.file_import import proposal_of, with_display_unit
from calibrations.models import Instrument, Run
from calibrations.services import mappings, repeat
from calibrations.services.runs import unsuitable
from calibrations.setup import setup_of
from forcemath.rulings import LATEST_EDITION
from imports.history.comparison import Comparison
from imports.history.facts import read_facts
from imports.history.instruments import overload, registered_instruments, type_of
from imports.history.places import Workbook
from imports.models import HistoryImport, ImportedFile, Outcome
from laboratory.wording import decimal_sign
from worksheets import FileError, Options, Sheet, read_sheets
from worksheets.mapped import Mapped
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

    def _mapped(self, run: Run) -> Mapped:
        """Map the file's only table, or the one in the run's direction."""
        if self.batch.mapping:
            options = Options(mapping=Mapping.model_validate(self.batch.mapping))
        else:
            options = Options(saved=mappings.saved_for(self.batch.procedure))
        return setup_of(run).file_reader(run).map(self.sheets, with_display_unit(run, options))

    @cached_property
    def _located(self) -> Mapped:
        return self._mapped(self.pattern)

    @cached_property
    def workbook(self) -> Workbook:
        # The workbook's own table of results may look like readings too, but names no direction.
        return Workbook(
            self.sheets, self._located.table, [each for each in self._located.tables if each.direction]
        )

    def facts(self, places: dict[str, str]) -> tuple[dict[str, Any], list[str]]:
        """Return the facts at these places, and the problems with those that cannot be read."""
        pattern = self.pattern
        units = {"nominal_force": pattern.force_unit}
        units["resolution"] = getattr(pattern, setup_of(pattern).display_field)
        return read_facts(self.workbook, places, units, self.batch.date_order, decimal_sign())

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
        proposal = proposal_of(run, setup.file_reader(run).read(self._mapped(run)))
        run, file.mapping = proposal.run, proposal.mapping.as_data()
        # Another maker's instrument may have the same serial number.
        if file.instrument and (reason := overload(file.instrument.type, max(run.forces), run.force_unit)):
            raise FileError(f"{file.instrument}: {reason}")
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
        file.notes = [
            *comparison.gaps,
            *comparison.assumptions,
            *doubts,
            *suspects,
            *file.notes,
            *proposal.notes,
        ]
        is_complete = comparison.figures and not comparison.gaps
        file.outcome = (
            Outcome.DIFFERS if file.differing else Outcome.AGREES if is_complete else Outcome.INCOMPLETE
        )

    def _run_of(self, file: ImportedFile, places: dict[str, str]) -> Run:
        """Put the workbook's facts into `file`, and return an unsaved run like the pattern that has them."""
        pattern = self.pattern
        facts, problems = self.facts(places)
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
        file.direction = run.direction = file.direction or self.workbook.direction or pattern.direction
        run.resolution = facts.get("resolution", pattern.resolution)
        temperatures = [*facts.get("temperature", ()), *facts.get("second_temperature", ())]
        run.temperature_min = min(temperatures, default=pattern.temperature_min)
        run.temperature_max = max(temperatures, default=pattern.temperature_max)
        return run
