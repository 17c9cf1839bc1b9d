"""This module sums up a calibration in cycles, by DKD-R 3-3 or ISO 376, for an instrument's history."""

from typing import Any

from forcemath.schema import Data


def history_entry(
    result: Data, label: str, date: str = "", zero_signal: float | None = None
) -> dict[str, Any]:
    """Sum up a result as an entry for the `history` of a later DKD-R 3-3 document."""
    return {
        "label": label,
        "date": date,
        "sequence": result["sequence"],
        "evaluation": result["evaluation"],
        "force_unit": result["force_unit"],
        "reading_unit": result["reading_unit"],
        "zero_signal": zero_signal,
        "steps": [
            {
                "force": step["force"],
                "increasing": step["increasing"],
                "expanded_pct": step["expanded_pct"],
                "hysteresis_pct": step["hysteresis_pct"],
                "fit_pct": step["components_pct"]["fit"],
            }
            for step in result["steps"]
        ],
    }
