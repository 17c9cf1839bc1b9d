"""This module builds the columns that a sinusoidal report's tables share."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from forcemath.rounding import last_place
from forcemath.uncertainty import COVERAGE_FACTOR
from laboratory.tabular import Column, Figure, Scientific, entered, measured, scientific, uncertainty


class PowerColumn(Column):
    """This column holds texts with a power of ten, and still lines them up as numbers."""

    @property
    def numeric(self) -> bool:
        return True


def with_power(figure: Figure) -> Scientific:
    """Write a figure with a power of ten, keeping the digits that it was rounded to."""
    count = figure.rounded.adjusted() - last_place(figure.rounded) + 1
    return scientific(float(figure.rounded), max(1, count))


def expanded(standard: float) -> Figure:
    return uncertainty(COVERAGE_FACTOR * standard)


def with_uncertainty(
    label: StrOrPromise,
    symbol: str,
    unit: str,
    values: Sequence[float],
    uncertainties: Sequence[Figure],
    powers: bool = False,
) -> list[Column]:
    """Return two columns: a quantity rounded to its expanded uncertainty, and that uncertainty."""
    cells: Any = [measured(value, each) for value, each in zip(values, uncertainties, strict=True)]
    beside: Any = uncertainties
    if powers:
        cells, beside = list(map(with_power, cells)), list(map(with_power, beside))
    kind = PowerColumn if powers else Column
    return [kind(label, symbol, unit, cells, beside), kind(_("Uncertainty"), f"U({symbol})", unit, beside)]


def quotient(above: str, below: str, times: str = "") -> str:
    """Write the quotient of two units, such as (mV/V)/N."""
    above, below = (f"({each})" if "/" in each else each for each in (above, below))
    return f"{above}·{times}/{below}" if times else f"{above}/{below}"


def mass_column(loads: Sequence[Any]) -> Column:
    return Column(_("Load mass"), "m_t", "kg", [entered(load["mass"]) for load in loads])
