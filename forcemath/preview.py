"""The figures of a run in cycles while it is being typed. None stands for one that cannot be had yet."""

from collections.abc import Mapping
from math import isfinite, nan
from typing import NotRequired, cast

import numpy as np
from typing_extensions import TypedDict

from forcemath.messages import Finding
from forcemath.schema import PerStep, by_step


class PreviewStep(TypedDict):
    force: NotRequired[float]
    deflections: dict[str, float | None]
    repeatability_pct: float | None
    reproducibility_pct: float | None
    hysteresis_pct: float | None
    expanded_pct: float | None
    cmc_pct: float | None
    floor_pct: NotRequired[float | None]


class Preview(TypedDict):
    steps: list[PreviewStep]
    zero_error_pct: float | None
    provisional: bool
    suspects: list[Finding]


def preview_steps(columns: Mapping[str, PerStep], series: Mapping[str, PerStep]) -> list[PreviewStep]:
    return cast(list[PreviewStep], by_step(_finite_columns(columns), deflections=_finite_columns(series)))


def finite(value: float) -> float | None:
    return float(value) if isfinite(value) else None


def _finite_columns(columns: Mapping[str, PerStep]) -> dict[str, PerStep]:
    return {name: np.where(np.isfinite(values), values, nan) for name, values in columns.items()}
