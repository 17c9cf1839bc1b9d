"""This module reads what stands beside each reading: the force that acted, or the reference transducer's."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from laboratory.wording import shown
from procedures.cycles.files.wanted import Wanted
from worksheets import Cell, FileError
from worksheets.errors import listed
from worksheets.loadings import Loading, Loadings, Point
from worksheets.numbers import decimal_string
from worksheets.steps import NEAR, check_one_sign, is_near
from worksheets.values import is_empty


class Beside:
    """Of the cells beside the readings, only the one kind that the run can record is read."""

    def __init__(self, found: Loadings, wanted: Wanted) -> None:
        self.found, self.wanted, self.report = found, wanted, found.report
        self.role, other = ("reference", "acted") if wanted.reference_unit else ("acted", "reference")
        self.forces = [step.force for step in found.steps]
        self.columns = self._filled(self.role)
        self._offsets: list[Cell] = []
        self._signed: list[tuple[Decimal, Cell]] = []
        self._check_kind(self._filled(other))

    def _filled(self, role: str) -> str:
        """Name a role's columns. Those that nobody filled in do not count, and can be typed later."""
        values = self.found.values
        columns = values.mapped.mapping.having(role)
        is_blank = all(is_empty(values.cell(row, each)) for row in values.mapped.body for each in columns)
        return "" if is_blank else listed(each.at for each in columns)

    def read(self, field: str, loading: Loading) -> dict[str, Any]:
        """Return what a cycle stores beside its readings."""
        if not self.columns:
            return {}
        stored: dict[str, Any] = {}
        if self.role == "reference":
            zeros = loading.zeros[-1 if self.wanted.reference_in_second_machine else 0]
            stored["reference_zero"] = self.found.take(f"{field}.reference_zero", zeros.before, self.role)
        read, suffix = (self._reference, "reference") if self.role == "reference" else (self._acted, "forces")
        for way, points in (("up", loading.up), ("down", loading.down or [])):
            for step, point in enumerate(points):
                is_read = way == "up" or step < len(points) - 1 or self.found.cell(point, "reading")
                value = read(f"{field}.{way}_{suffix}.{step}", loading, step, point) if is_read else None
                stored.setdefault(f"{way}_{suffix}", []).append(value)
        return stored

    def _acted(self, field: str, loading: Loading, step: int, point: Point) -> str | None:
        cell, text = self.found.cell(point, "acted"), self.found.take(field, point, "acted")
        if not (cell and text):
            return None
        self._signed.append((Decimal(text), cell))
        is_first = step in self.wanted.mountings(self.forces)[0].steps
        zero = self._zero(loading.zeros[0 if is_first else -1].before)
        force = abs(Decimal(text) - zero if zero else Decimal(text))
        if not is_near(force, self.forces[step]):
            message = _(
                "Cell %(cell)s: the force %(text)s is more than 10 %% from its step of %(force)s "
                "%(unit)s. Check it and its unit."
            )
            self.report.refuse(
                cell, message, force=shown(self.found.forces[step]), unit=self.wanted.force_unit
            )
        return decimal_string(force)

    def _zero(self, point: Point) -> Decimal:
        """Return the force at a zero reading. A deflection from that zero belongs to the force above it."""
        cell, values = self.found.cell(point, "acted"), self.found.values
        if not (point.row and cell and values.mapped.table.rough(cell) != 0):
            return Decimal(0)
        if (
            abs(force := values.number(point.row, point.columns["acted"]) or Decimal(0))
            > self.forces[0] * NEAR
        ):
            self.report.refuse(cell, _("Cell %(cell)s: the force at a zero reading is %(text)s. Correct it."))
            return Decimal(0)
        self._offsets.append(cell)
        return force

    def _reference(self, field: str, _loading: Loading, step: int, point: Point) -> str | None:
        if step in self.wanted.referenced(self.forces).steps:
            return self.found.take(field, point, "reference")
        if cell := self.found.cell(point, "reference"):
            message = _("Cell %(cell)s: the reference transducer is in the other machine at this step.")
            self.report.refuse(cell, message)
        return None

    def _check_kind(self, other: str) -> None:
        """Refuse a file that has only the kind which the run cannot record, and note what is left out."""
        has_transducer, names = self.role == "reference", {"columns": other}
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

    def note(self) -> None:
        check_one_sign(self._signed, self.report)
        if self.wanted.reference_unit:
            note = _("The reference transducer’s readings, in %(unit)s, are from these columns: %(columns)s.")
        else:
            note = _("The forces that acted, in %(unit)s, are from these columns: %(columns)s.")
        names = {"columns": self.columns, "unit": self.wanted.reference_unit or self.wanted.force_unit}
        if self.columns:
            self.report.notes.append(note % names)
        if self._offsets:
            note = _(
                "The force before loading is not 0 in these cells, and was subtracted from the forces of "
                "its cycle: %(cells)s."
            )
            self.report.notes.append(
                note % {"cells": listed(dict.fromkeys(each.address for each in self._offsets))}
            )
