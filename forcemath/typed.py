"""This module reads cells as they were typed. NaN stands for one that is empty or unusable."""

from math import nan
from typing import Any

from forcemath.cycles import Cycle, Zeros
from forcemath.schema import LARGEST


def number(value: Any, lowest: float = -LARGEST) -> float:
    """Return a cell's value as a float, or NaN unless it is a number from `lowest` to the largest."""
    usable = isinstance(value, int | float) and not isinstance(value, bool) and lowest <= value <= LARGEST
    return float(value) if usable else nan


def zeros(data: Any) -> Zeros:
    """Read the zeros before and after a loading, with NaN for one that is unusable."""
    data = data if isinstance(data, dict) else {}
    return Zeros.model_construct(zero=number(data.get("zero")), zero_after=number(data.get("zero_after")))


def cycles(data: Any) -> list[Cycle] | None:
    """Read cycles with NaN for each unusable cell, or return None unless all their series are lists.

    A null top value of `down` keeps its meaning.
    """
    if not isinstance(data, list) or not all(map(_has_series, data)):
        return None
    return [_read_cycle(cycle) for cycle in data]


def _has_series(data: Any) -> bool:
    return (
        isinstance(data, dict)
        and isinstance(data.get("up"), list)
        and isinstance(data.get("down"), list | None)
    )


def _read_cycle(data: dict[str, Any]) -> Cycle:
    down = data.get("down")
    return Cycle.model_construct(
        position=number(data.get("position")),
        zero=number(data.get("zero")),
        zero_after=number(data.get("zero_after")),
        up=[number(value) for value in data["up"]],
        down=None if down is None else [None if value is None else number(value) for value in down],
    )
