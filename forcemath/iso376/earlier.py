"""What an ISO 376 result tells later work: a priori knowledge for DKD-R 3-3, and a force standard."""

from typing import Any

from forcemath.history_entry import history_entry as entry_of_sequence
from forcemath.iso376.result import Iso376Result


def as_sequence_a(result: Iso376Result) -> dict[str, Any]:
    """As far as a priori knowledge reads it. Both have the same series, and define b′, ν and w_rot alike."""
    steps = [{**step, "increasing": step["mean"]} for step in result["steps"]]
    alike = {"sequence": "A", "model": "coefficient", "evaluation": "increasing_only", "steps": steps}
    return {**result, **alike}


def history_entry(result: Iso376Result, label: str, date: str, zero_signal: float | None) -> dict[str, Any]:
    """Its W is for increasing forces, with creep where DKD-R 3-3 has a third of ν."""
    return entry_of_sequence(as_sequence_a(result), label, date, zero_signal) | {"sequence": "ISO 376"}


def uncertainty_line(result: Iso376Result) -> dict[str, Any]:
    """The line as a document takes it, with the floor that the certificate states beside it."""
    floor = [{"force": step["force"], "expanded_pct": step["floor_pct"]} for step in result["steps"]]
    return {**(result["uncertainty_line"] or {}), "floor": floor}
