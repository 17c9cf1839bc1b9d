"""Classes by range, as ISO 376 and ISO 7500-1 give them."""

from collections.abc import Mapping, Sequence
from math import isnan

from typing_extensions import TypedDict

from forcemath.rounding import within
from forcemath.schema import PerStep


class ClassRange(TypedDict):
    """It runs from the top step down. `limited_by` names the criteria that fail at `failing_force`."""

    name: str
    lowest_force: float | None
    failing_force: float | None
    limited_by: list[str]


def failing(values: Mapping[str, PerStep], limits: Mapping[str, float], step: int) -> list[str]:
    """What was not measured at a step, such as ν at the top, does not count against it."""
    return [
        name
        for name, column in values.items()
        if not isnan(column[step]) and not within(abs(column[step]), limits[name])
    ]


def class_range(name: str, forces: Sequence[float], failures: Sequence[list[str]]) -> ClassRange:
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
