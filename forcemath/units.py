"""This module converts between units of force."""

from decimal import Decimal
from typing import Literal

ForceUnit = Literal["N", "kN", "MN", "kgf", "lbf"]

# Exact by definition: standard gravity 9.80665 m/s², and the pound of 0.45359237 kg.
NEWTONS: dict[str, Decimal] = {
    "N": Decimal(1),
    "kN": Decimal(1_000),
    "MN": Decimal(1_000_000),
    "kgf": Decimal("9.80665"),
    "lbf": Decimal("4.4482216152605"),
}


def factor(from_unit: str, to_unit: str) -> float:
    """Return what a force in `from_unit` is multiplied by to give it in `to_unit`."""
    return float(NEWTONS[from_unit] / NEWTONS[to_unit])


def reading_factor(from_unit: str, to_unit: str) -> float | None:
    """Return the factor between two units of readings, or None if they differ and are not both forces."""
    if from_unit == to_unit:
        return 1.0
    return factor(from_unit, to_unit) if {from_unit, to_unit} <= NEWTONS.keys() else None
