"""This module reads what stands beside each reading: the force that acted, or the reference transducer's."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from laboratory.wording import shown
from procedures.cycles.files.force_columns import is_aside, names_force, units_of
from procedures.cycles.files.loadings import Layout, Loading, Step
from procedures.cycles.files.steps import NEAR, check_one_sign, is_near
from procedures.cycles.files.table import Table
from procedures.cycles.files.values import Values
from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Cell, column_letters
from worksheets.errors import FileError, Report, listed
from worksheets.headings import Heading
from worksheets.kinds import is_missing, rough_value
from worksheets.numbers import decimal_string
from worksheets.units import FORCES


def without_empty_columns(table: Table) -> Table:
    """Set aside the columns of a form that nobody filled in, so that they can be typed later."""

    def filled(columns: dict[int, Heading]) -> dict[int, Heading]:
        cells = (row[each.column] for row in table.rows for each in columns.values())
        return {} if all(map(is_missing, cells)) else columns

    return replace(table, acted=filled(table.acted), reference=filled(table.reference))


def check_none_overlooked(table: Table, rows: list[Step], wanted: Wanted) -> None:
    """Refuse a table whose ignored columns follow the steps closely, if there is one for each series."""

    def follows_steps(heading: Heading) -> bool:
        unit = next(
            iter(units_of(heading, table.rows) or units_of(table.force, table.rows)), wanted.force_unit
        )
        is_worked_out = is_aside(heading) and not names_force(heading)
        if unit not in FORCES or heading.is_preload or is_worked_out:
            return False
        scale = FORCES[unit] / FORCES[wanted.force_unit]
        read = ((rough_value(step.row[heading.column]), step.force) for step in rows if step.force)
        pairs = [(abs(value) * scale, force) for value, force in read if value is not None]
        are_near = 2 * sum(is_near(*each) for each in pairs) > sum(bool(step.force) for step in rows)
        return are_near and any(value != force for value, force in pairs)

    found = [] if table.acted or table.reference else list(filter(follows_steps, table.others))
    if len(found) >= len(table.series):
        message = _(
            "Below cells %(cells)s stand numbers that may be the forces that acted. Head each such column "
            "“Force that acted” and each series “Reading”, or remove these columns."
        )
        raise FileError(
            message
            % {"cells": listed(each.cell.address for each in sorted(found, key=lambda each: each.column))}
        )


class Beside:
    """Reads the cells beside the readings, of the one kind that the run can record."""

    def __init__(self, table: Table, layout: Layout, wanted: Wanted, values: Values, report: Report) -> None:
        self.table, self.layout, self.wanted, self.values, self.report = table, layout, wanted, values, report
        self.columns = table.reference if wanted.reference_unit else table.acted
        self.forces = [step.force for step in layout.steps]
        self._rows = {row.index: row for row in table.rows}
        self._offsets: list[Cell] = []

    def read(self, cycles: list[dict[str, Any]], cells: dict[str, str]) -> None:
        """Add to the stored `cycles` what the file has beside their readings, and its address to `cells`."""
        self._check_kind()
        if not self.columns:
            return
        if not self.wanted.reference_unit:
            self._check_signs()
        for index, (stored, cycle) in enumerate(zip(cycles, self.layout.cycles, strict=True)):
            read = self._reference if self.wanted.reference_unit else self._acted
            for name, step, cell, value in read(cycle):
                text = None if value is None else decimal_string(value)
                if step is None:
                    stored[name] = text
                else:
                    stored.setdefault(name, [None] * len(self.forces))[step] = text
                cells[f"cycles.{index}.{name}" + ("" if step is None else f".{step}")] = cell.address
        self._note()

    def _cell(self, reading: Cell) -> Cell:
        return self._rows[reading.row][self.columns[reading.column].column]

    def _loaded(self, cycle: Loading) -> Iterator[tuple[str, int, Cell]]:
        for direction, readings in (("up", cycle.up), ("down", cycle.down or [])):
            yield from ((direction, step, self._cell(each)) for step, each in enumerate(readings) if each)

    def _acted(self, cycle: Loading) -> Iterator[tuple[str, int | None, Cell, Decimal | None]]:
        zeros = [self._zero(each) for each in (cycle.zero, cycle.second_zero) if each]
        first = self.wanted.mountings(self.forces)[0].steps
        for direction, step, cell in self._loaded(cycle):
            if (force := self.values.force(cell)) is not None:
                zero = zeros[0 if step in first else -1]
                force = abs(force - zero if zero else force)
                if not is_near(force, self.forces[step]):
                    message = _(
                        "Cell %(cell)s: the force %(text)s is more than 10 %% from its step of %(force)s "
                        "%(unit)s. Check it and its unit."
                    )
                    names = {
                        "force": shown(decimal_string(self.forces[step])),
                        "unit": self.wanted.force_unit,
                    }
                    self.report.refuse(cell, message, **names)
            yield f"{direction}_forces", step, cell, force

    def _zero(self, reading: Cell) -> Decimal:
        """Return the force at a zero reading. A deflection from that zero belongs to the force above it."""
        cell = self._cell(reading)
        if is_missing(cell) or not (force := self.values.force(cell)):
            return Decimal(0)
        if abs(force) > self.forces[0] * NEAR:
            self.report.refuse(cell, _("Cell %(cell)s: the force at a zero reading is %(text)s. Correct it."))
            return Decimal(0)
        self._offsets.append(cell)
        return force

    def _check_signs(self) -> None:
        cells = [cell for cycle in self.layout.cycles for _direction, _step, cell in self._loaded(cycle)]
        check_one_sign([(rough_value(cell) or Decimal(0), cell) for cell in cells], self.report)

    def _reference(self, cycle: Loading) -> Iterator[tuple[str, int | None, Cell, Decimal | None]]:
        own = self.wanted.referenced(self.forces)
        zero = self._cell(getattr(cycle, own.zero) or cycle.zero)
        yield "reference_zero", None, zero, self.values.reference(zero)
        for direction, step, cell in self._loaded(cycle):
            if step in own.steps:
                yield f"{direction}_reference", step, cell, self.values.reference(cell)
            elif not is_missing(cell):
                message = _("Cell %(cell)s: the reference transducer is in the other machine at this step.")
                self.report.refuse(cell, message)

    def _check_kind(self) -> None:
        """Refuse a file that has only the kind which the run cannot record, and note what is left out."""
        has_transducer = bool(self.wanted.reference_unit)
        other = self.table.acted if has_transducer else self.table.reference
        names = {"columns": _letters(other)}
        if other and self.columns:
            note = _("The run has no place for these columns, so they were ignored: %(columns)s.")
            self.report.notes.append(note % names)
        elif other and has_transducer:
            message = _(
                "The forces that acted are in columns %(columns)s, but the run reads a reference transducer. "
                "Give its readings, or take it out of the set-up."
            )
            raise FileError(message % names)
        elif other:
            message = _(
                "A reference transducer’s readings are in columns %(columns)s, but the set-up has none. "
                "Choose it there, or give the forces that acted."
            )
            raise FileError(message % names)
        elif not self.columns and has_transducer:
            note = _("The file has no readings of the reference transducer. Their cells will be empty.")
            self.report.notes.append(note)
        elif not self.columns and self.wanted.typed_forces:
            self.report.notes.append(_("The file has no forces that acted. Their cells will be empty."))

    def _note(self) -> None:
        names = {
            "columns": _letters(self.columns),
            "unit": self.wanted.reference_unit or self.wanted.force_unit,
        }
        if self.wanted.reference_unit:
            note = _("The reference transducer’s readings, in %(unit)s, are from these columns: %(columns)s.")
        else:
            note = _("The forces that acted, in %(unit)s, are from these columns: %(columns)s.")
        self.report.notes.append(note % names)
        if self._offsets:
            note = _(
                "The force before loading is not 0 in these cells, and was subtracted from the forces of "
                "its cycle: %(cells)s."
            )
            self.report.notes.append(note % {"cells": listed(each.address for each in self._offsets)})


def _letters(columns: dict[int, Heading]) -> str:
    return listed(column_letters(each.column) for each in columns.values())
