"""This module compares imported rows with the register. It only adds, and never changes a record."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from math import isclose
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibrations.models import Customer, Instrument, InstrumentType
from calibrations.register_import.rows import Entry
from laboratory.errors import problems_of

_LINKS = ("id", "customer", "type")


def _key(text: str) -> str:
    """Return a text in the form in which it is compared, ignoring case, commas and line breaks."""
    return " ".join(re.split(r"[\s,]+", text.casefold().strip()))


def _agrees(record: Any, name: str, value: Any) -> bool:
    stored = getattr(record, name)
    return _key(stored) == _key(value) if isinstance(value, str) else bool(stored == value)


def _given_values(entry: Entry, model: Any) -> dict[str, Any]:
    return {each.name: entry.values[each.name] for each in model._meta.fields if each.name in entry.values}


@dataclass
class Line:
    """Holds the `records` that a row names, its own last, and in `new` those that it is first to add."""

    entry: Entry
    records: list[Any] = field(default_factory=list)
    new: list[Any] = field(default_factory=list)
    customer: Customer | None = None
    type: InstrumentType | None = None

    @property
    def state(self) -> str:
        if self.entry.problems:
            return "wrong"
        return "new" if self.new else "exists" if self.records[-1].pk else "repeated"


class Plan:
    def __init__(self, entries: list[Entry]) -> None:
        self._named: dict[tuple[str, str], list[Any]] = defaultdict(list)
        for model in (Customer, InstrumentType):
            for record in model.objects.all():
                self._remember(record)
        if any("serial" in entry.cells for entry in entries):
            for instrument in Instrument.objects.select_related("type", "customer"):
                self._remember(instrument)
        self.lines = [self._line(entry) for entry in entries]

    @property
    def new(self) -> list[Any]:
        """Return the records to add, in an order in which they can be saved."""
        return [record for line in self.lines for record in line.new]

    @property
    def wrong(self) -> list[Line]:
        return [line for line in self.lines if line.entry.problems]

    @property
    def fingerprint(self) -> str:
        """Return a hash that changes when the same file would now do something else."""
        outcome = [(line.state, [record.pk for record in line.records]) for line in self.lines]
        return hashlib.sha256(repr(outcome).encode()).hexdigest()

    def _remember(self, record: Any) -> None:
        for name in ("name", "number", "designation", "serial"):
            if text := getattr(record, name, ""):
                self._named[name, _key(text)].append(record)

    def _records_matching(self, entry: Entry, name: str) -> list[Any]:
        return self._named.get((name, _key(entry.values.get(name, ""))), [])

    def _line(self, entry: Entry) -> Line:
        entry = replace(entry, problems=list(entry.problems), notes=[])
        line = Line(entry)
        if not entry.problems:
            line.customer = self._customer(line)
            if "serial" in entry.cells:
                line.type = self._type(line)
                self._instrument(line, line.customer, line.type)
        return line

    def _customer(self, line: Line) -> Customer | None:
        entry, values = line.entry, line.entry.values
        found = self._records_matching(entry, "name")
        if numbered := self._records_matching(entry, "number"):
            found = [each for each in numbered if "name" not in values or each in found]
            if not found:
                entry.refuse("number", _("This number belongs to “%(record)s”.") % {"record": numbered[0]})
                return None
        elif "number" in values:
            found = [each for each in found if not each.number]
        if "address" in values:
            # One file may list two sites of a company; against the register, it is more likely a move.
            at_address = [each for each in found if _agrees(each, "address", values["address"])]
            found = at_address or [each for each in found if each.pk or numbered]
            found = [each for each in found if not each.number and "number" not in values] or found
        return self._find_or_create(line, Customer, found, "name")

    def _type(self, line: Line) -> InstrumentType | None:
        values, found = line.entry.values, self._records_matching(line.entry, "designation")
        if "manufacturer" in values:
            found = [each for each in found if _agrees(each, "manufacturer", values["manufacturer"])]
        if "nominal_force" in values:
            force, unit = values["nominal_force"], values["force_unit"]
            found = [each for each in found if isclose(each.nominal_in(unit), force)]
        return self._find_or_create(line, InstrumentType, found, "designation")

    def _instrument(self, line: Line, customer: Customer | None, kind: InstrumentType | None) -> None:
        found = [each for each in self._records_matching(line.entry, "serial") if each.type == kind]
        if found and customer and all(each.customer != customer for each in found):
            message = _("This instrument belongs to “%(record)s”.")
            line.entry.refuse("name", message % {"record": found[0].customer})
        elif customer and kind:
            self._find_or_create(line, Instrument, found, "serial", customer=customer, type=kind)

    def _find_or_create(self, line: Line, model: Any, found: list[Any], name: str, **links: Any) -> Any:
        """Return the one record that the row means, a new one if none was found, or None if refused."""
        entry, given = line.entry, _given_values(line.entry, model)
        if len(found) > 1:
            found = self._narrow_down(entry, found, given)
        if len(found) > 1:
            message = _("%(count)s records fit. Fill in more columns to tell them apart.")
            entry.refuse(name, message % {"count": len(found)})
            return None
        record = found[0] if found else model(**given, **links)
        if found:
            message = _("This differs from the record, which stays as it is.")
            for each, value in given.items():
                if each not in ("nominal_force", "force_unit") and not _agrees(record, each, value):
                    entry.notes.append(entry.about(each, message))
        elif _is_sound(entry, record, name):
            self._remember(record)
            line.new.append(record)
        else:
            return None
        line.records.append(record)
        return record

    def _narrow_down(self, entry: Entry, found: list[Any], given: dict[str, Any]) -> list[Any]:
        """Narrow namesakes down to those linked to the row's serial, then to those that fully agree."""
        instruments = self._records_matching(entry, "serial")
        linked = [part for each in instruments for part in (each.customer, each.type)]
        found = [each for each in found if each in linked] or found
        same = [each for each in found if all(_agrees(each, name, value) for name, value in given.items())]
        # A row that adds nothing need not say which of two equal records it is.
        return same[:1] if same and "serial" not in entry.cells else same or found


def _is_sound(entry: Entry, record: Any, identity: str) -> bool:
    if identity not in entry.values:
        entry.refuse(identity, _("Every row needs this."))
        return False
    try:
        record.clean_fields(exclude=_LINKS)
    except ValidationError as error:
        missing = _("“%(name)s” is new, and needs this.") % {"name": entry.values[identity]}
        for name, message in problems_of(error):
            entry.refuse(name, message if name in entry.values else missing)
        return False
    return True
