"""What an issued run of each procedure tells later ones. A new procedure adds one entry."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from forcemath.dkd33 import earlier as dkd33
from forcemath.planner.expected import expected_from_calibration


@dataclass(frozen=True)
class Evidence:
    """Each function takes a result first, and has the signature of DKD-R 3-3's."""

    is_full: Callable[[Any], bool]
    """Only a full calibration is a specimen or a previous calibration (Table 10)."""
    forces: Callable[..., list[float]]
    specimen_values: Callable[..., list[float | None]]
    specimen_resolution: Callable[..., float]
    apriori: Callable[..., dict[str, Any]]
    expected: Callable[..., dict[str, Any]]
    history_entry: Callable[..., dict[str, Any]]


EVIDENCE = {
    "dkd-r-3-3": Evidence(
        is_full=dkd33.is_full,
        forces=dkd33.forces_of,
        specimen_values=dkd33.specimen_values,
        specimen_resolution=dkd33.specimen_resolution,
        apriori=dkd33.apriori_from_calibration,
        expected=expected_from_calibration,
        history_entry=dkd33.history_entry,
    )
}
