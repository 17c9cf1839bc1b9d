"""This module reads what an old workbook states once: its instrument, its date and its conditions."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from imports.history.places import Stated, Workbook
from imports.models import HistoryImport, ImportedFile
from imports.vocabulary import FACTS
from worksheets import FileError
from worksheets.kinds import is_formula_error, is_shortened
from worksheets.numbers import NumberError, parse_number, parse_unambiguous
from worksheets.table import direction_of_force
from worksheets.units import converted, convertible, same_unit, units_in

# These change no figure, and identify nothing.
_MAY_BE_EMPTY = ("certificate_number", "customer", "designation")
_MONTHS = "jan|jän feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez"
_NUMBER = r"\d(?:[\d.,']| (?=\d{3}\b))*(?<![.,])(?:[eE][+-]?\d+)?"


def read_facts(
    workbook: Workbook, places: Mapping[str, str], units: Mapping[str, str], date_order: str, sign: str
) -> tuple[dict[str, Any], list[str]]:
    """Return the facts that have a place, and the problems. `units` has the unit of each amount."""
    facts: dict[str, Any] = {}
    problems = []
    for key in (key for key in FACTS if places.get(key)):
        if key == "direction" and workbook.direction and workbook.others:
            continue  # Each table names its own.
        names = {"what": FACTS[key].label, "place": places[key]}
        found = workbook.facts(places[key])
        if len(found) > 1:
            message = _("%(what)s: “%(place)s” labels several cells: %(cells)s. Give the one that is meant.")
            problems.append(message % (names | {"cells": ", ".join(each.cell.address for each in found[:5])}))
        elif not found and key not in _MAY_BE_EMPTY:
            problems.append(_("%(what)s: nothing was found at “%(place)s”.") % names)
        if len(found) != 1:
            continue
        (stated,) = found
        try:
            if key == "calibrated_on":
                facts[key] = _date(stated.text, date_order)
            elif key == "direction":
                facts[key] = _direction(stated.text, workbook.direction)
            elif key.endswith("temperature"):
                facts[key] = _temperatures(stated)
            else:
                facts[key] = _amount(stated, units[key], sign) if key in units else _text(stated, key)
        except (FileError, NumberError) as error:
            message = _("%(what)s, cell %(cell)s: %(problem)s")
            problems.append(message % (names | {"cell": stated.cell.address, "problem": error}))
    return facts, problems


def _text(stated: Stated, field: str) -> str:
    """Return a text that fits this field of an `ImportedFile`, and that no spreadsheet has damaged."""
    text, longest = " ".join(stated.text.split()), getattr(ImportedFile, field).field.max_length
    if is_formula_error(stated.cell) or is_shortened(stated.cell) or len(text) > longest:
        raise FileError(_("“%(text)s” is damaged or too long.") % stated.cell.named)
    return text


def _direction(text: str, of_table: str) -> str:
    """Return the direction of force that a text or else the table names, and refuse a contradiction."""
    named = {direction_of_force(text), of_table} - {""}
    if len(named) > 1:
        raise FileError(_("The table names the other direction."))
    if not named:
        raise FileError(_("“%(text)s” is neither tension nor compression.") % {"text": text[:40]})
    return named.pop()


def _date(text: str, order: str) -> date:
    """Return the one day that a text means. `order` is a `DateOrder`, or empty."""
    days, names = set(), {"text": text[:40]}
    for year, month, day in _date_parts(text[:40].casefold(), order):
        with suppress(ValueError):
            if year < 100:
                year += 2000 if 2000 + year <= timezone.localdate().year else 1900
            days.add(date(year, month, day))
    if len(days) > 1:
        raise FileError(_("“%(text)s” can mean two days. Say what the date 03/04 means.") % names)
    if not days or not date(1900, 1, 1) <= min(days) <= timezone.localdate():
        raise FileError(_("“%(text)s” is no date in the past.") % names)
    return days.pop()


def _date_parts(text: str, order: str) -> list[tuple[int, int, int]]:
    """Return each year, month and day that a text can mean."""
    if found := re.match(r"(\d{4})[./-](\d\d?)[./-](\d\d?)(?!\d)", text):
        return [(int(found[1]), int(found[2]), int(found[3]))]
    if found := re.match(r"(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)", text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        ways = {
            HistoryImport.DateOrder.DAY_FIRST.value: (year, second, first),
            HistoryImport.DateOrder.MONTH_FIRST.value: (year, first, second),
        }
        known = HistoryImport.DateOrder.DAY_FIRST.value if found[2] == "." else order
        return [ways[known]] if known else list(ways.values())
    months = [at for at, name in enumerate(_MONTHS.split(), 1) if re.search(rf"\b(?:{name})", text)]
    numbers = re.findall(r"\d+", text)
    return [(int(numbers[1]), month, int(numbers[0])) for month in months] if len(numbers) == 2 else []


def _temperatures(stated: Stated) -> list[float]:
    """Return the temperatures in °C of a text such as 21.3, “20.8 to 21.3 °C” or “(21 ± 0.5) °C”."""
    text = stated.text[:100].replace("+/-", "±").replace("+-", "±")
    values = [parse_number(each) for each in re.findall(rf"(?:^[-−])?{_NUMBER}", text)]
    if not 1 <= len(values) <= 2 or "%" in text or re.search(r"° ?F", f"{stated.label} {text}"):
        raise FileError(_("“%(text)s” is no temperature in °C.") % {"text": text[:40]})
    if "±" in text and len(values) == 2:
        values = [values[0] - values[1], values[0] + values[1]]
    return list(map(float, values))


def _amount(stated: Stated, unit: str, sign: str) -> float:
    """Return a positive number in `unit`. Without a unit of its own, it is taken to be in that one."""
    number = re.fullmatch(rf"({_NUMBER})\s*(\D*)", stated.text[:100])
    text = number[1] if number else stated.text
    value: Decimal = parse_number(text, ".") if stated.cell.is_number else parse_unambiguous(text, sign)
    if value <= 0:
        raise FileError(_("Give a number greater than zero."))
    own = next(iter(units_in(number[2] if number else "") or units_in(stated.label)), unit)
    if same_unit(own, unit):
        return float(value)
    if not convertible(own, unit):
        raise FileError(_("The unit is %(stated)s, and %(unit)s is needed.") % {"stated": own, "unit": unit})
    return float(converted(value, own, unit))
