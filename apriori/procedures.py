"""What an issued run of each procedure tells later ones. A new procedure adds one entry."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from forcemath.dkd33 import earlier as dkd33
from forcemath.iso376.earlier import as_sequence_a, history_entry
from forcemath.planner.expected import expected_from_calibration
from forcemath.steps import forces_of


@dataclass(frozen=True)
class Evidence:
    """Each function takes a result first, and has the signature of DKD-R 3-3's."""

    is_full: Callable[[Any], bool]
    """Only a full calibration is a specimen or a previous calibration (Table 10)."""
    forces: Callable[..., list[float]]
    specimen_values: Callable[..., list[float | None] | None]
    specimen_resolution: Callable[..., float]
    apriori: Callable[..., dict[str, Any]]
    expected: Callable[..., dict[str, Any]]
    history_entry: Callable[..., dict[str, Any]]


def _from_iso_376(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda result, *others: function(as_sequence_a(result), *others)


_DKD = Evidence(
    is_full=dkd33.is_full,
    forces=forces_of,
    specimen_values=dkd33.specimen_values,
    specimen_resolution=dkd33.specimen_resolution,
    apriori=dkd33.apriori_from_calibration,
    expected=expected_from_calibration,
    history_entry=dkd33.history_entry,
)
_ISO_376 = Evidence(**{name: _from_iso_376(function) for name, function in vars(_DKD).items()})
EVIDENCE = {"dkd-r-3-3": _DKD, "iso-376": replace(_ISO_376, history_entry=history_entry)}
