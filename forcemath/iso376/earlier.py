"""What an ISO 376 result tells later work: a priori knowledge for DKD-R 3-3, and a force standard."""

from typing import Any, cast

from forcemath.dkd33 import earlier as dkd33
from forcemath.dkd33.result import Dkd33Result
from forcemath.iso376.result import Iso376Result


def as_sequence_a(result: Iso376Result) -> Dkd33Result:
    """As far as a priori knowledge reads it. Both have the same series, and define b′, ν and w_rot alike."""
    steps = [step | {"increasing": step["mean"]} for step in cast(list[dict[str, Any]], result["steps"])]
    alike = {"sequence": "A", "model": "coefficient", "evaluation": "increasing_only", "steps": steps}
    return cast(Dkd33Result, cast(dict[str, Any], result) | alike)


def history_entry(result: Iso376Result, label: str, date: str, zero_signal: float | None) -> dict[str, Any]:
    """Its W is for increasing forces, with creep where DKD-R 3-3 has a third of ν."""
    return dkd33.history_entry(as_sequence_a(result), label, date, zero_signal) | {"sequence": "ISO 376"}


def uncertainty_line(result: Iso376Result) -> dict[str, Any]:
    """The line as a document takes it, with the floor that the certificate states beside it."""
    floor = [{"force": step["force"], "expanded_pct": step["floor_pct"]} for step in result["steps"]]
    return {**(result["uncertainty_line"] or {}), "floor": floor}
