"""This module evaluates one transfer standard at one force (cg-4, section 5.2, steps 1 to 4)."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt
from statistics import fmean, stdev

from forcemath.machines.cmc_document import DEFLECTIONS, CmcDocument, TransferReading
from forcemath.uncertainty import COVERAGE_FACTOR, DIVISORS, TRIANGULAR


@dataclass(frozen=True)
class Point:
    """A point is one transfer standard at one force. Drift, deviations and components are in per cent."""

    force: float
    standard: str
    positions: int
    reference_value: float
    drift: float
    deviation: float
    decreasing: float | None
    components: dict[str, float]

    @property
    def deviations(self) -> list[float]:
        """Return the deviation with increasing force and, if measured, with decreasing, in per cent."""
        return [self.deviation] if self.decreasing is None else [self.deviation, self.decreasing]


def measure(document: CmcDocument, rows: list[TransferReading]) -> Point:
    """Compute a point's reference deflection, and its deviation and components in % (cg-4, 5.2)."""
    series = {
        name: [getattr(row, name) for row in rows]
        for name in DEFLECTIONS
        if getattr(rows[0], name) is not None
    }
    means = {name: fmean(values) for name, values in series.items()}
    scatter = {name: 100 * stdev(values) / abs(means[name]) for name, values in series.items()}
    reference, machine = (
        fmean([means[name], means.get(f"{name}_after", means[name])]) for name in ("reference", "machine")
    )
    # The value taken lies midway between the two calibrations, so half their change bounds the drift.
    changes = [means.get(f"{name}_after", means[name]) - means[name] for name in ("reference", "machine")]
    drift = max(document.drift_pct or 0.0, *(50 * abs(change / reference) for change in changes))
    decreasing = None
    if "machine_down" in means:
        # The decreasing series belong to the first two calibrations, and drift like the increasing ones.
        ratio = means["machine_down"] / means["reference_down"]
        decreasing = 100 * (ratio * (machine / means["machine"]) / (reference / means["reference"]) - 1)
    reference_pct = max(row.reference_expanded_pct or document.reference_expanded_pct for row in rows)
    components = {
        "reference_machine": reference_pct / COVERAGE_FACTOR,
        "rotation": _largest_scatter(scatter, "reference") / sqrt(len(rows)),  # Equation 7.
        "resolution": 100 * (document.resolution or 0.0) / TRIANGULAR / abs(reference),
        "drift": drift / DIVISORS[document.drift_distribution],  # Equation 10.
        "reproducibility": _largest_scatter(
            scatter, "machine"
        ),  # Equation 12: of one loading, not of the mean.
    }
    deviation = 100 * (machine / reference - 1)
    return Point(
        rows[0].force, rows[0].standard, len(rows), reference, drift, deviation, decreasing, components
    )


def _largest_scatter(scatter: Mapping[str, float], machine: str) -> float:
    return max(value for name, value in scatter.items() if name.startswith(machine))
