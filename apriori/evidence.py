"""This module declares what a procedure gives if its issued runs count as a priori knowledge."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Evidence:
    """These functions read knowledge from a result. Their signatures are those of DKD-R 3-3's functions."""

    is_full: Callable[[Any], bool]
    """Only a full calibration is a specimen or a previous calibration (Table 10)."""
    forces: Callable[..., list[float]]
    specimen_values: Callable[..., list[float | None] | None]
    specimen_resolution: Callable[..., float]
    apriori: Callable[..., dict[str, Any]]
    expected: Callable[..., dict[str, Any]]
    history_entry: Callable[..., dict[str, Any]]


EVIDENCE: dict[str, Evidence] = {}
