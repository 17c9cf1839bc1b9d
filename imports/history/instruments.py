"""This module finds an old workbook's instrument, or describes a new type like the pattern's."""

import re
from copy import copy
from math import isclose

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calibrations.models import Instrument, InstrumentType, Run
from forcemath.cycles import MAX_OVERLOAD
from forcemath.units import factor
from imports.models import ImportedFile

SEVERAL = gettext_lazy("Several instruments have this serial number. Say where the sheet states the type.")


def registered_instruments(file: ImportedFile, pattern: Run) -> list[Instrument]:
    """Return the instruments that fit what the file states. Of several, those of its customer count."""
    kind = pattern.calibration.instrument.type.kind
    found = Instrument.objects.filter(serial__iexact=file.serial, type__kind=kind)
    fitting = [each for each in found.select_related("type", "customer") if _fits(each.type, file, pattern)]
    return [each for each in fitting if is_owned_by(each, file.customer)] or fitting


def is_owned_by(instrument: Instrument, customer: str) -> bool:
    """Tell whether the instrument belongs to the customer of this name."""
    return instrument.customer.name.casefold() == customer.casefold()


def type_of(file: ImportedFile, pattern: Run) -> InstrumentType:
    """Return the type that the file states: the pattern's, another known one, or an unsaved one."""
    like = pattern.calibration.instrument.type
    if _fits(like, file, pattern):
        return like
    new = copy(like)
    new.pk, new._state.adding, new.version = None, True, 1
    if not _is_named(like, file.designation):
        # Another type's data sheet says nothing of this one.
        new.designation, new.design, new.rated_output = file.designation, "", None
    if file.nominal_force:
        new.nominal_force, new.force_unit = file.nominal_force, pattern.force_unit
    known = InstrumentType.objects.filter(kind=like.kind, designation__iexact=new.designation)
    return next((each for each in known if _fits(each, file, pattern)), new)


def overload(instrument_type: InstrumentType, top: float, unit: str) -> str:
    """Return why a workbook with this top step cannot be about an instrument of this type, or else ""."""
    if top * factor(unit, instrument_type.force_unit) <= MAX_OVERLOAD * instrument_type.nominal_force:
        return ""
    message = _("Its top step is far above %(force)s. Say where the sheet states the nominal force.")
    return message % {"force": instrument_type.capacity}


def _fits(instrument_type: InstrumentType, file: ImportedFile, pattern: Run) -> bool:
    """Tell whether a type has the designation and nominal force of the file, as far as that states them."""
    nominal = instrument_type.nominal_in(pattern.force_unit)
    return _is_named(instrument_type, file.designation) and isclose(nominal, file.nominal_force or nominal)


def _is_named(instrument_type: InstrumentType, text: str) -> bool:
    """Tell whether a text is empty or holds the type's designation, as “Maker T 100/50 kN” holds T-100."""
    words = r"[\W_]*".join(re.findall(r"[^\W\d_]+|\d+", instrument_type.designation))
    return not text or bool(re.search(rf"(?<![^\W_]){words}(?![^\W_])", text, re.I))
