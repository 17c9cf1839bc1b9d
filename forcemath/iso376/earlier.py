"""This module prepares an ISO 376 result for later work: as a priori knowledge, or as a force standard."""

from typing import Any

from forcemath.history_entry import history_entry as entry_of_sequence
from forcemath.iso376.result import Iso376Result


def as_sequence_a(result: Iso376Result) -> dict[str, Any]:
    """Present an ISO 376 result as one of sequence A, which has the same series, b′, ν and w_rot."""
    steps = [{**step, "increasing": step["mean"]} for step in result["steps"]]
    alike = {"sequence": "A", "model": "coefficient", "evaluation": "increasing_only", "steps": steps}
    return {**result, **alike}


def history_entry(result: Iso376Result, label: str, date: str, zero_signal: float | None) -> dict[str, Any]:
    """Sum up an ISO 376 result for a later `history`. Its W has creep where DKD-R 3-3 has ν/3."""
    return entry_of_sequence(as_sequence_a(result), label, date, zero_signal) | {"sequence": "ISO 376"}


def uncertainty_line(result: Iso376Result) -> dict[str, Any]:
    """Return the result's line of U as a document takes it, with the floor stated beside it."""
    floor = [{"force": step["force"], "expanded_pct": step["floor_pct"]} for step in result["steps"]]
    return {**(result["uncertainty_line"] or {}), "floor": floor}
