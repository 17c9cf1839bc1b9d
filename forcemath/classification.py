"""This module finds the range of forces over which a class of ISO 376 or ISO 7500-1 holds."""

from collections.abc import Iterator, Mapping, Sequence
from math import isnan

import numpy as np
from typing_extensions import TypedDict

from forcemath.rounding import within
from forcemath.schema import PerStep

Failures = dict[int, list[str]]
"""By step, the criteria that miss a class's limit. A step that meets all of them has no entry."""


class ClassRange(TypedDict):
    """It runs from the top step down. `limited_by` names the criteria that fail at `failing_force`."""

    name: str
    lowest_force: float | None
    failing_force: float | None
    limited_by: list[str]


def failures_by_class(
    values: Mapping[str, PerStep], limits: Mapping[str, Mapping[str, float]]
) -> Iterator[Failures]:
    """Yield, for each class, the criteria that miss its limits. A value not measured misses none."""
    sizes = {name: np.abs(column).tolist() for name, column in values.items()}
    for own in limits.values():
        failures: Failures = {}
        for name, column in sizes.items():
            for step, size in enumerate(column):
                if not (isnan(size) or within(size, own[name])):
                    failures.setdefault(step, []).append(name)
        yield failures


def class_range(name: str, forces: Sequence[float], failures: Failures) -> ClassRange:
    """Return a class's range, which runs from the top step down to just above the first that fails."""
    if not failures:
        return {"name": name, "lowest_force": forces[0], "failing_force": None, "limited_by": []}
    step = max(failures)
    lowest = forces[step + 1] if step + 1 < len(forces) else None
    return {"name": name, "lowest_force": lowest, "failing_force": forces[step], "limited_by": failures[step]}


def class_at(force: float, classes: Sequence[ClassRange]) -> str | None:
    """Return the name of the best class whose range holds this force, or None."""
    for each in classes:
        if each["lowest_force"] and within(each["lowest_force"], force):
            return each["name"]
    return None
