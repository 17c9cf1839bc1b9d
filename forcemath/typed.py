"""Readings as they were typed: NaN stands for a cell that is empty or holds no usable number."""

from math import nan
from typing import Any

from forcemath.cycles import Cycle, Zeros
from forcemath.schema import LARGEST


def number(value: Any, lowest: float = -LARGEST) -> float:
    usable = isinstance(value, int | float) and not isinstance(value, bool) and lowest <= value <= LARGEST
    return float(value) if usable else nan


def zeros(data: Any) -> Zeros:
    data = data if isinstance(data, dict) else {}
    return Zeros.model_construct(zero=number(data.get("zero")), zero_after=number(data.get("zero_after")))


def cycles(data: Any) -> list[Cycle] | None:
    """None unless each cycle has its series as lists. A null top value of `down` keeps its meaning."""
    if not isinstance(data, list) or not all(map(_has_series, data)):
        return None
    return [_cycle(cycle) for cycle in data]


def _has_series(data: Any) -> bool:
    return (
        isinstance(data, dict)
        and isinstance(data.get("up"), list)
        and isinstance(data.get("down"), list | None)
    )


def _cycle(data: dict[str, Any]) -> Cycle:
    down = data.get("down")
    return Cycle.model_construct(
        position=number(data.get("position")),
        zero=number(data.get("zero")),
        zero_after=number(data.get("zero_after")),
        up=[number(value) for value in data["up"]],
        down=None if down is None else [None if value is None else number(value) for value in down],
    )
