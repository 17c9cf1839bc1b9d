"""This module sets a result's figures beside those of the workbook, and judges whether they agree."""

from collections.abc import Mapping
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

# A column of nothing but zeros does not show how it was rounded.
PLACE_OF_ZERO = -3
# A formula leaves so much of a difference that is zero.
NOISE = Decimal("1e-12")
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
    """Collects the `figures` of one workbook, each beside that of Forcelab's `result`."""

    result: Mapping[str, Any]
    decimal_sign: str
    tolerance_pct: float | None
    figures: list[Compared] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    """They say what was to be compared, and could not be."""

    def add_all(self, workbook: Workbook, content: bytes, places: Mapping[str, str]) -> None:
        """Compare each quantity that has a place. The file's `content` tells its number formats."""
        forces = [step["force"] for step in self.result["steps"]]
        found = {key: workbook.figures(places[key], forces) for key in SHOWN if places.get(key)}
        cells = [cell for each in found.values() if each for cell in each.cells.values() if cell.is_number]
        formats = number_formats(content, cells) if cells else {}
        may_hide_percent = not formats and any(sheet.may_hold_fractions for sheet in workbook.sheets)
        for key, figures in found.items():
            if figures is None:
                self._gap(key, _("%(what)s: nothing was found at “%(place)s”."), place=places[key])
            elif not has_figures(self.result, key):
                self._gap(key, _("%(what)s: Forcelab has no such figure for this run."))
            else:
                self._add(key, figures, formats, may_hide_percent)
        if not self.figures and not self.gaps:
            self.gaps.append(_("Say where the workbooks hold their own results."))

    def _gap(self, key: str, message: str, **values: object) -> None:
        self.gaps.append(message % {"what": FIGURES[key].label, **values})

    def _add(
        self, key: str, figures: Figures, formats: Mapping[Cell, NumberFormat], may_hide_percent: bool
    ) -> None:
        """Compare one quantity. With `may_hide_percent`, a format that is not known may show 0.01 as 1 %."""
        kind, stated = FIGURES[key], stated_unit(figures)
        unit, ours = self._ours(key, stated)
        if stated and not (same_unit(stated, unit) or convertible(stated, unit)):
            message = _("%(what)s: the sheet’s unit is %(stated)s, and %(unit)s is needed.")
            self._gap(key, message, stated=stated, unit=unit)
            return
        cells = {step: cell for step, cell in sorted(figures.cells.items()) if step in ours}
        if missing := sum(step not in cells for step in ours if ours[step]):
            self._gap(key, _("%(what)s: steps without a figure in the sheet: %(count)s."), count=missing)
        unmatched = [cell for step, cell in figures.cells.items() if step not in ours and self._value(cell)]
        if surplus := figures.surplus + len(unmatched):
            self._gap(key, _("%(what)s: figures that only the sheet has: %(count)s."), count=surplus)

        values = {step: value for step, cell in cells.items() if (value := self._value(cell)) is not None}
        shapes = {step: formats.get(cells[step], NumberFormat()) for step in values}
        fractions = {step for step in values if unit == "%" and shapes[step].is_percent}
        may_be_fractions = not stated or (
            stated == "%" and may_hide_percent and all(cells[step].is_number for step in values)
        )
        if unit == "%" and not fractions and may_be_fractions and _are_fractions(values, ours):
            fractions = set(values)
            message = _("%(what)s: the sheet’s figures were taken as fractions, 0.01 for 1 %%.")
            self.assumptions.append(message % {"what": kind.label})

        scale = converted(Decimal(1), stated, unit) if convertible(stated, unit) else Decimal(1)
        places, digits = _last_places(cells, values, shapes, kind.most_digits), []
        for step, cell in cells.items():
            entry = Compared(
                quantity=key,
                force=self.result["steps"][step]["force"],
                unit=unit,
                cell=cell.address,
                sheet=cell.text,
                forcelab=ours[step] if kind.is_signed else abs(ours[step]),
                difference=None,
                agrees=False,
            )
            if step in values:
                factor = Decimal(100) if step in fractions else scale
                digits.append(Decimal(1).scaleb(places[step]) * factor)
                self._judge(entry, values[step], places[step], factor)
            self.figures.append(entry)
        digit, largest = float(min(digits, default=0)), max(map(abs, ours.values()), default=0)
        if (kind.coarsest and digit > kind.coarsest * largest) or (unit == "%" and digit >= 1):
            self._gap(key, _("%(what)s: the sheet shows too few digits to tell."))

    def _judge(self, entry: Compared, value: Decimal, place: int, factor: Decimal) -> None:
        """Fill in a figure that the sheet shows to the power of ten `place`, and that `factor` converts."""
        kind = FIGURES[entry["quantity"]]
        value = value if kind.is_signed else abs(value)
        shown, last_digit = to_place(float(value), place), Decimal(1).scaleb(place) * factor
        difference = entry["forcelab"] - float(shown * factor)
        allowed = max(float(last_digit) / 2, (self.tolerance_pct or 0) / 100 * abs(entry["forcelab"]))
        # A formula may round an uncertainty up, which a format never does. With one digit, that could
        # double it.
        may_be_raised = kind.is_uncertainty and value == shown and len(shown.as_tuple().digits) > 1
        entry["sheet"] = f"{to_place(float(shown * factor), last_digit.adjusted()):f}"
        entry["difference"] = difference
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
        """Return a cell's number, or None for the error of a formula."""
        meanings = quantity(cell).meanings
        value = meanings.get(
            "." if cell.is_number else self.decimal_sign, next(iter(meanings.values()), None)
        )
        return None if value is None or abs(value.adjusted()) > MOST_PLACES else value


def has_figures(result: Mapping[str, Any], key: str) -> bool:
    """Tell whether a result has this quantity at any step."""
    return any(step.get(key) is not None for step in result["steps"])


def stated_unit(figures: Figures) -> str:
    """Return the unit that the cells or their heading name, or "" if they name none."""
    in_cells = (unit for cell in figures.cells.values() if (unit := quantity(cell).unit))
    # In a heading, V and v are more often a symbol than volts.
    return next(in_cells, None) or next((each for each in units_in(figures.heading)[::-1] if each != "V"), "")


def _are_fractions(theirs: Mapping[int, Decimal], ours: Mapping[int, float]) -> bool:
    """Tell whether the sheet's figures are about a hundredth of Forcelab's."""
    ratios = [abs(ours[step] / float(value)) for step, value in theirs.items() if value]
    return bool(ratios) and 30 < median(ratios) < 300


def _last_places(
    cells: Mapping[int, Cell], values: Mapping[int, Decimal], shapes: Mapping[int, NumberFormat], digits: int
) -> dict[int, int]:
    """Return, by step, the power of ten of the last digit that the sheet shows."""
    places = _places_of_column(values, digits)
    texts = {step: value for step, value in values.items() if not cells[step].is_number}
    # An export drops trailing zeros too, unless the column has a format: its 0.1 may be 0.100.
    keeps_zeros = any(last_place(each) < 0 and each.as_tuple().digits[-1] == 0 for each in texts.values())
    for step, value in values.items():
        if (formatted := shapes[step].last_place(value)) is not None:
            places[step] = formatted
        elif step in texts and not 0 < abs(value) <= NOISE:
            written = last_place(value)
            places[step] = written if keeps_zeros and written < 0 else min(written, places[step])
    return places


def _places_of_column(values: Mapping[int, Decimal], most_digits: int) -> dict[int, int]:
    """Return the last place of each number of a column that has lost its trailing zeros.

    The column was rounded either to decimals or to significant digits, and the coarser of the two counts.
    """
    filled = [exact(float(value)) for value in values.values() if abs(value) > NOISE]
    if not filled:
        return dict.fromkeys(values, PLACE_OF_ZERO)
    digits = min(most_digits, max(len(each.as_tuple().digits) for each in filled))
    finest = min(max(last_place(each), each.adjusted() - digits + 1) for each in filled)
    return {
        step: max(finest, value.adjusted() - digits + 1) if value else finest
        for step, value in values.items()
    }
