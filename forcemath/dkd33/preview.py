"""The figures of a run while it is being typed, from the engine that evaluates it."""

from dataclasses import replace
from math import isfinite, nan
from typing import Any, cast

import numpy as np
from typing_extensions import TypedDict

from forcemath.dkd33.analysis import Analysis, analyse
from forcemath.dkd33.draft import read_draft
from forcemath.dkd33.findings import suspect_cells
from forcemath.messages import Finding
from forcemath.schema import PerStep

# These need the whole run. W is shown without them until then.
LATE_COMPONENTS = ("zero", "fit")


class PreviewStep(TypedDict):
    force: float
    deflections: dict[str, float | None]
    repeatability_pct: float | None
    reproducibility_pct: float | None
    hysteresis_pct: float | None
    expanded_pct: float | None
    cmc_pct: float | None


class Preview(TypedDict):
    steps: list[PreviewStep]
    zero_error_pct: float | None
    provisional: bool
    suspects: list[Finding]


def preview(data: dict[str, Any]) -> Preview:
    """None stands for a figure that cannot be had yet. Without a sequence and its grid there are no steps."""
    draft = read_draft(data)
    if draft is None:
        return {"steps": [], "zero_error_pct": None, "provisional": True, "suspects": []}
    with np.errstate(all="ignore"):
        analysis = analyse(draft.document)
        expanded_pct = np.where(draft.budgeted, _expanded_so_far(analysis), nan)
    estimates = analysis.estimates
    columns = {
        "force": analysis.forces,
        "repeatability_pct": estimates.repeatability_pct,
        "reproducibility_pct": estimates.reproducibility_pct,
        "hysteresis_pct": estimates.hysteresis_pct,
        "expanded_pct": expanded_pct,
        "cmc_pct": analysis.cmc_pct,
    }
    steps = [
        {**_at(step, columns), "deflections": _at(step, estimates.series)}
        for step in range(len(analysis.forces))
    ]
    return {
        "steps": cast(list[PreviewStep], steps),
        "zero_error_pct": _finite(estimates.zero_error_pct),
        "provisional": not (draft.complete and np.isfinite([expanded_pct, analysis.expanded_pct]).all()),
        "suspects": suspect_cells(draft.document),
    }


def _expanded_so_far(analysis: Analysis) -> PerStep:
    variances = {
        name: np.where(np.isfinite(variance), variance, 0.0) if name in LATE_COMPONENTS else variance
        for name, variance in analysis.variances.items()
    }
    known = replace(analysis, variances=variances, cmc_pct=np.nan_to_num(analysis.cmc_pct))
    return known.expanded_pct


def _at(step: int, columns: dict[str, PerStep]) -> dict[str, float | None]:
    return {name: _finite(column[step]) for name, column in columns.items()}


def _finite(value: float) -> float | None:
    return float(value) if isfinite(value) else None
