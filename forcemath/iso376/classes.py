"""This module classifies a force-proving instrument by ISO 376. Its limits are in per cent."""

from collections.abc import Mapping, Sequence

from forcemath.classification import ClassRange, class_range, failures_by_class
from forcemath.rounding import within
from forcemath.schema import PerStep

CRITERIA = ("reproducibility", "repeatability", "fit", "zero", "hysteresis", "creep", "force", "resolution")
# The last column is r/F: a smallest force of 4000 r is 0.025 %.
_TABLE = {
    "00": (0.05, 0.025, 0.025, 0.012, 0.07, 0.025, 0.01, 100 / 4000),
    "0.5": (0.10, 0.05, 0.05, 0.025, 0.15, 0.05, 0.02, 100 / 2000),
    "1": (0.20, 0.10, 0.10, 0.05, 0.30, 0.10, 0.05, 100 / 1000),
    "2": (0.40, 0.20, 0.20, 0.10, 0.50, 0.20, 0.10, 100 / 500),
}
LIMITS = {name: dict(zip(CRITERIA, limits, strict=True)) for name, limits in _TABLE.items()}
NOT_JUDGED = {"A": ("hysteresis", "fit"), "B": ("creep", "fit"), "C": ("hysteresis",), "D": ("creep",)}

LOWEST_SHARE_OF_NOMINAL = 0.02
SHARE_TO_REACH = 0.5


def classify(
    case: str, forces: Sequence[float], nominal_force: float, values_pct: Mapping[str, PerStep]
) -> list[ClassRange]:
    """Return the range of each ISO 376 class, from the case's criteria in per cent at each step."""
    judged = {name: values_pct[name] for name in CRITERIA if name not in NOT_JUDGED[case]}
    lowest = LOWEST_SHARE_OF_NOMINAL * nominal_force
    too_low = [step for step, force in enumerate(forces) if not within(lowest, force)]
    classes = []
    for name, failures in zip(LIMITS, failures_by_class(judged, LIMITS), strict=True):
        for step in too_low:
            failures.setdefault(step, []).append("nominal_force")
        found = class_range(name, forces, failures)
        if found["lowest_force"] and not within(found["lowest_force"], SHARE_TO_REACH * forces[-1]):
            found["lowest_force"] = None
            found["limited_by"] = found["limited_by"] or ["range"]
        classes.append(found)
    return classes
