"""Classes by range, as ISO 376 and ISO 7500-1 give them."""

from collections.abc import Iterator, Mapping, Sequence
from math import isnan

import numpy as np
from typing_extensions import TypedDict

from forcemath.rounding import within
from forcemath.schema import PerStep

Failures = list[list[str]]
"""At each step, the criteria that miss a class's limit."""


class ClassRange(TypedDict):
    """It runs from the top step down. `limited_by` names the criteria that fail at `failing_force`."""

    name: str
    lowest_force: float | None
    failing_force: float | None
    limited_by: list[str]


def failing(values: Mapping[str, PerStep], limits: Mapping[str, Mapping[str, float]]) -> Iterator[Failures]:
    """For each class of `limits`. What was not measured, such as ν at the top, does not count against it."""
    names, sizes = list(values), np.abs(list(values.values()))
    largest = np.fmax.reduce(sizes, axis=1, initial=0).tolist()
    for own in limits.values():
        failures: Failures = [[] for _ in range(sizes.shape[1])]
        for name, column, worst in zip(names, sizes, largest, strict=True):
            if not within(worst, own[name]):
                for failed, size in zip(failures, column.tolist(), strict=True):
                    if not isnan(size) and not within(size, own[name]):
                        failed.append(name)
        yield failures


def class_range(name: str, forces: Sequence[float], failures: Failures) -> ClassRange:
    lowest = None
    for force, failed in zip(reversed(forces), reversed(failures), strict=True):
        if failed:
            return {"name": name, "lowest_force": lowest, "failing_force": force, "limited_by": failed}
        lowest = force
    return {"name": name, "lowest_force": lowest, "failing_force": None, "limited_by": []}


def class_at(force: float, classes: Sequence[ClassRange]) -> str | None:
    """The best class whose range holds this force."""
    holding = (each for each in classes if each["lowest_force"] and within(each["lowest_force"], force))
    return next((each["name"] for each in holding), None)
