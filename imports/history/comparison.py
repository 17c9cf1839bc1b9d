"""This module sets a result's figures beside those of the workbook, and judges whether they agree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from statistics import median
from typing import Any

from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from forcemath.rounding import exact, last_place, to_place
from imports.history.places import Figures, Workbook
from imports.vocabulary import FIGURES, SHOWN
from worksheets import Cell
from worksheets.formats.number_formats import NumberFormat, number_formats
from worksheets.kinds import quantity
from worksheets.units import converted, convertible, same_unit, units_in

# A formula's unrounded value is compared to so many significant digits, if its format is not known.
DIGITS_OF_MEAN, DIGITS_OF_OTHERS = 6, 3
# A column of nothing but zeros does not show how it was rounded.
PLACE_OF_ZERO = -3
# No figure of a calibration has a larger power of ten.
MOST_PLACES = 30
RELATIVE_UNITS = ("%", "‰", "ppm")


class Compared(TypedDict):
    """One figure of the workbook beside Forcelab's. Both are in `unit`."""

    quantity: str
    force: float
    unit: str
    cell: str
    sheet: str
    """It is a decimal with the digits that the sheet shows, or the error of its formula."""
    forcelab: float
    difference: float | None
    """It is Forcelab's figure less the sheet's."""
    agrees: bool


@dataclass
class Comparison:
    result: Mapping[str, Any]
    decimal_sign: str
    tolerance_pct: float | None
    figures: list[Compared] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    """They say what was to be compared, and could not be."""

    def add_all(self, workbook: Workbook, content: bytes, places: Mapping[str, str]) -> None:
        forces = [step["force"] for step in self.result["steps"]]
        found = {key: workbook.figures(places[key], forces) for key in SHOWN if places.get(key)}
        cells = [cell for each in found.values() if each for cell in each.cells.values() if cell.is_number]
        formats = number_formats(content, cells) if cells else {}
        may_be_fractions = not formats and any(sheet.may_hold_fractions for sheet in workbook.sheets)
        for key, figures in found.items():
            names = {"what": FIGURES[key].label, "place": places[key]}
            if figures is None:
                self.gaps.append(_("%(what)s: nothing was found at “%(place)s”.") % names)
            elif not has_figures(self.result, key):
                self.gaps.append(_("%(what)s: Forcelab has no such figure for this run.") % names)
            else:
                self.figures += self._compared(key, figures, formats, may_be_fractions)

    def _compared(
        self, key: str, figures: Figures, formats: Mapping[Cell, NumberFormat], may_be_fractions: bool
    ) -> Iterator[Compared]:
        kind, steps, names = FIGURES[key], self.result["steps"], {"what": FIGURES[key].label}
        stated = stated_unit(figures)
        unit, ours = self._ours(key, stated)
        if stated and not (same_unit(stated, unit) or convertible(stated, unit)):
            message = _("%(what)s: the sheet’s unit is %(stated)s, and %(unit)s is needed.")
            self.gaps.append(message % (names | {"stated": stated, "unit": unit}))
            return
        cells = {step: cell for step, cell in sorted(figures.cells.items()) if step in ours}
        if missing := [step for step in ours if step not in cells and ours[step]]:
            message = _("%(what)s: steps without a figure in the sheet: %(count)s.")
            self.gaps.append(message % (names | {"count": len(missing)}))
        values = {step: value for step, cell in cells.items() if (value := self._value(cell)) is not None}
        scale = converted(Decimal(1), stated, unit) if stated and convertible(stated, unit) else Decimal(1)
        percent = {step for step in values if formats.get(cells[step], NumberFormat()).is_percent}
        is_open = unit == "%" and not percent and (not stated or (may_be_fractions and stated == "%"))
        if is_open and _are_fractions(values, ours):
            percent = set(values)
            self.notes.append(
                _("%(what)s: the sheet’s figures were taken as fractions, 0.01 for 1 %%.") % names
            )
        digits = DIGITS_OF_MEAN if key == "mean" else DIGITS_OF_OTHERS
        places = _places_of_column(values, digits)
        for step, cell in cells.items():
            own = ours[step] if kind.is_signed else abs(ours[step])
            entry = Compared(
                quantity=key,
                force=steps[step]["force"],
                unit=unit,
                cell=cell.address,
                sheet=cell.text,
                forcelab=own,
                difference=None,
                agrees=False,
            )
            if step in values:
                value = values[step] if kind.is_signed else abs(values[step])
                place = formats.get(cell, NumberFormat()).last_place(value)
                if place is None:
                    place = places[step] if cell.is_number else last_place(value)
                factor = Decimal(100) if step in percent and unit == "%" else scale
                self._judge(entry, value * factor, Decimal(1).scaleb(place) * factor)
            yield entry

    def _judge(self, entry: Compared, stored: Decimal, last_digit: Decimal) -> None:
        shown = to_place(float(stored), last_digit.adjusted())
        difference = entry["forcelab"] - float(shown)
        allowed = max(float(last_digit) / 2, (self.tolerance_pct or 0) / 100 * abs(entry["forcelab"]))
        # A formula may round an uncertainty up, which a format never does.
        may_be_raised = FIGURES[entry["quantity"]].is_uncertainty and stored == shown
        entry["sheet"], entry["difference"] = f"{shown:f}", difference
        # The margin is for binary noise in a figure that lies half-way between two digits.
        entry["agrees"] = abs(difference) <= allowed * 1.000001 or (
            may_be_raised and 0 < -difference < float(last_digit) * 0.999999
        )

    def _ours(self, key: str, stated: str) -> tuple[str, dict[int, float]]:
        """Return the unit and Forcelab's figures by step. A share is a deflection if the sheet's is."""
        kind, steps, reading_unit = FIGURES[key], self.result["steps"], self.result["reading_unit"]
        unit = self.result.get(kind.unit, kind.unit)
        share = "expanded_pct" if kind.is_uncertainty else key
        is_deflection = same_unit(stated, reading_unit) and not convertible(stated, unit)
        if is_deflection and share.endswith("_pct") and has_figures(self.result, "mean"):
            known = ((at, step) for at, step in enumerate(steps) if step[share] is not None)
            return reading_unit, {at: step[share] * abs(step["mean"]) / 100 for at, step in known}
        return unit, {at: step[key] for at, step in enumerate(steps) if step[key] is not None}

    def _value(self, cell: Cell) -> Decimal | None:
        meanings = quantity(cell).meanings
        value = meanings.get(
            "." if cell.is_number else self.decimal_sign, next(iter(meanings.values()), None)
        )
        return None if value is None or abs(value.adjusted()) > MOST_PLACES else value


def has_figures(result: Mapping[str, Any], key: str) -> bool:
    return any(step.get(key) is not None for step in result["steps"])


def stated_unit(figures: Figures) -> str:
    """Return the unit that the cells or their heading name, or "" if they name none."""
    in_cells = (unit for cell in figures.cells.values() if (unit := quantity(cell).unit))
    # In a heading, V and v are more often a symbol than volts.
    return next(in_cells, None) or next((each for each in units_in(figures.heading)[::-1] if each != "V"), "")


def _are_fractions(theirs: Mapping[int, Decimal], ours: Mapping[int, float]) -> bool:
    ratios = [abs(ours[step] / float(value)) for step, value in theirs.items() if value]
    return bool(ratios) and 30 < median(ratios) < 300


def _places_of_column(values: Mapping[int, Decimal], most_digits: int) -> dict[int, int]:
    """Return the last place of each of a workbook's numbers, which have lost their trailing zeros.

    The column was rounded either to decimals or to significant digits, and the coarser of the two counts.
    """
    filled = [exact(float(value)) for value in values.values() if abs(value) > Decimal("1e-12")]
    if not filled:
        return dict.fromkeys(values, PLACE_OF_ZERO)
    digits = min(most_digits, max(len(each.as_tuple().digits) for each in filled))
    finest = min(max(last_place(each), each.adjusted() - digits + 1) for each in filled)
    return {
        step: max(finest, value.adjusted() - digits + 1) if value else finest
        for step, value in values.items()
    }
