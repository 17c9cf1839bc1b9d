"""This module reads one old workbook as a run like the pattern, and evaluates it. It stores nothing."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

import forcemath
from budgets.places import in_run
from calibrations.file_import import proposal_of, with_display_unit
from calibrations.models import Instrument, Run
from calibrations.services import mappings, repeat
from calibrations.services.runs import unsuitable
from calibrations.setup import setup_of
from forcemath.rulings import LATEST_EDITION
from imports.history.comparison import Comparison
from imports.history.facts import read_facts
from imports.history.instruments import SEVERAL, is_owned_by, overload, registered_instruments, type_of
from imports.history.places import Workbook
from imports.models import HistoryImport, ImportedFile, Outcome
from laboratory.wording import decimal_sign
from worksheets import FileError, Options, Sheet, read_sheets
from worksheets.mapped import Mapped
from worksheets.mapping import Mapping

NO_PATTERN = gettext_lazy("The run that served as the pattern has been deleted.")
# These fields of an `ImportedFile` are worked out from its content.
DERIVED = (
    *("outcome", "warnings", "notes", "instrument", "serial", "calibrated_on", "certificate_number"),
    *("customer", "designation", "nominal_force", "direction", "mapping", "document", "result", "comparison"),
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
            raise FileError(str(NO_PATTERN))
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
    def workbook(self) -> Workbook:
        mapped = self._mapped(self.pattern)
        # The workbook's own table of results may look like readings too, but names no direction.
        return Workbook(self.sheets, mapped.table, [each for each in mapped.tables if each.direction])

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
            file.outcome, file.warnings, file.instrument = Outcome.REFUSED, error.messages, None
        return file

    def _fill(self, file: ImportedFile, places: dict[str, str]) -> None:
        """Put the facts, the result and the comparison into `file`, or raise why it is refused."""
        run = self._run_of(file, places)
        setup = setup_of(run)
        proposal = proposal_of(run, setup.file_reader(run).read(self._mapped(run)))
        run, file.mapping = proposal.run, proposal.mapping.as_data()
        # Another maker's instrument may have the same serial number.
        if file.instrument and (reason := overload(file.instrument.type, max(run.forces), run.force_unit)):
            raise FileError(f"{file.instrument}: {reason}")
        # The equipment's records may not reach back so far, which alone is no reason to refuse history.
        doubts = self._labelled(run, unsuitable(run))
        document = {"rulings": LATEST_EDITION, **setup.own_document(run)}
        try:
            result: Any = forcemath.evaluate(document)
        except forcemath.InvalidDocument as error:
            raise FileError(*self._labelled(run, setup.run_problems(error.problems)), *doubts) from None
        comparison = Comparison(result, proposal.mapping.decimal_sign or ".", self.batch.tolerance_pct)
        comparison.add_all(self.workbook, self.content, places)
        file.document, file.result, file.comparison = document, result, comparison.figures
        suspects = [f"{each['cell'] or each['field']}: {each['message']}" for each in proposal.suspects]
        file.warnings[:0] = [*comparison.gaps, *comparison.assumptions]
        file.warnings += [*self._other_direction(), *suspects, *doubts]
        file.notes = proposal.notes
        if file.differing:
            file.outcome = Outcome.DIFFERS
        else:
            file.outcome = Outcome.INCOMPLETE if comparison.gaps else Outcome.AGREES

    def _labelled(self, run: Run, problems: Iterable[tuple[str, str]]) -> list[str]:
        """Return the messages of a run's problems, each after the label that its field has on the pages."""
        # The pages need a saved run for their addresses, which are not used here.
        shown = copy(run)
        shown.pk, shown.calibration = self.pattern.pk, self.pattern.calibration
        return [": ".join(filter(None, (each.label, each.message))) for each in in_run(shown, problems)]

    def _other_direction(self) -> Iterator[str]:
        """Yield a warning if the workbook has readings in the direction that is not read."""
        if any(each.direction != self.workbook.direction for each in self.workbook.others):
            yield _("The workbook also holds the other direction, which needs an import of its own.")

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
            file.warnings.append(str(SEVERAL))
        elif file.instrument and file.customer and not is_owned_by(file.instrument, file.customer):
            message = _("The workbook names the customer “%(stated)s”, but the instrument is of “%(owner)s”.")
            file.warnings.append(message % {"stated": file.customer, "owner": file.instrument.customer.name})
        calibration.instrument = file.instrument or Instrument(type=type_of(file, pattern))
        run = repeat.run_like(pattern, calibration)
        file.direction = run.direction = file.direction or self.workbook.direction or pattern.direction
        run.resolution = facts.get("resolution", pattern.resolution)
        temperatures = [*facts.get("temperature", ()), *facts.get("second_temperature", ())]
        run.temperature_min = min(temperatures, default=pattern.temperature_min)
        run.temperature_max = max(temperatures, default=pattern.temperature_max)
        return run
