"""The figures of an ISO 376 run while it is being typed."""

from contextlib import suppress
from math import isfinite
from typing import Any

import numpy as np

from forcemath import typed
from forcemath.iso376.evaluation import evaluate
from forcemath.iso376.findings import suspect_cells
from forcemath.iso376.measured import measure
from forcemath.problems import InvalidDocument
from forcemath.schema import by_step


def preview(data: dict[str, Any]) -> dict[str, Any]:
    """In the shape of DKD-R 3-3's. W comes from a line through all steps, so it waits for the whole run."""
    cycles = typed.cycles(data["cycles"]) or []
    with np.errstate(all="ignore"):
        measured = measure(cycles)
    names = ("repeatability_pct", "reproducibility_pct", "hysteresis_pct")
    columns = {name: np.nan_to_num(getattr(measured, name), nan=np.nan, posinf=np.nan) for name in names}
    steps = [
        step | {"deflections": deflections, "expanded_pct": None, "cmc_pct": None}
        for step, deflections in zip(by_step(columns), by_step(measured.series), strict=True)
    ]
    with suppress(InvalidDocument):
        for step, final in zip(steps, evaluate(data)["steps"], strict=True):
            step.update(expanded_pct=final["expanded_pct"], cmc_pct=final["cmc_pct"])
    return {
        "steps": steps,
        "zero_error_pct": measured.zero_error_pct if isfinite(measured.zero_error_pct) else None,
        "provisional": steps[0]["expanded_pct"] is None,
        "suspects": suspect_cells(data["forces"], cycles, data["resolution"]),
    }
