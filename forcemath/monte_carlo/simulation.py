"""This module runs the trials, and says what they mean for the coverage factor (JCGM 101, section 7)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from typing_extensions import TypedDict

from forcemath.monte_carlo.inputs import Input
from forcemath.schema import Array
from forcemath.uncertainty import COVERAGE_FACTOR

FEWEST_TRIALS, USUAL_TRIALS, MOST_TRIALS = 100_000, 1_000_000, 10_000_000
# Small enough for the processor's cache. The draws of a seed depend on it, so it must not change.
BATCH = 10_000
BINS = 60
PROBABILITY = 0.95
# A normal distribution needs 1.96. Below this factor, k = 2 overstates the interval by more than 5 %.
CONSERVATIVE_BELOW = 1.9

Verdict = Literal["holds", "conservative", "too_narrow"]


@dataclass(frozen=True)
class Subject:
    """A subject is a model with its propagated estimate and u, and the interval that was `stated`."""

    inputs: Mapping[str, Input]
    model: Callable[[Mapping[str, Any]], Any]
    estimate: float
    standard: float
    stated: tuple[float, float]


class Histogram(TypedDict):
    """Bins of equal width."""

    lowest: float
    highest: float
    counts: list[int]


class Simulation(TypedDict):
    estimate: float
    propagated_standard: float
    mean: float
    standard: float
    low: float
    high: float
    coverage_factor: float
    covered_pct: float
    stated_low: float
    stated_high: float
    stated_covered_pct: float
    verdict: Verdict
    histogram: Histogram


def simulate(
    subject: Subject, trials: int, seed: int, progress: Callable[[float], None] = lambda _share: None
) -> Simulation:
    """Run the trials and sum them up in the model's unit (JCGM 101, 7). One seed gives one result."""
    random, values = np.random.Generator(np.random.SFC64(seed)), np.empty(trials)
    for start in range(0, trials, BATCH):
        count = min(BATCH, trials - start)
        drawn = {name: each.draw(random, count) for name, each in subject.inputs.items()}
        values[start : start + count] = subject.model(drawn)
        progress((start + count) / trials)
    return _summary(subject, values)


def _summary(subject: Subject, values: Array) -> Simulation:
    """Return the trials' mean, u, 95 % interval, coverage factor and histogram. It reorders `values`."""
    trials, estimate, standard = len(values), subject.estimate, subject.standard
    mean, deviation = float(values.mean()), float(values.std(ddof=1))
    inside = round(PROBABILITY * trials)
    first = (trials - inside) // 2  # The probabilistically symmetric interval of section 7.7.
    values.partition([first, first + inside - 1])
    distances = np.abs(values - estimate)
    distances.partition(inside - 1)
    factor, expanded = float(distances[inside - 1] / standard), COVERAGE_FACTOR * standard
    counts, edges = np.histogram(values, BINS, (estimate - 4 * standard, estimate + 4 * standard))

    def covered_pct(low: float, high: float) -> float:
        return float(100 * np.count_nonzero((low <= values) & (values <= high)) / trials)

    return {
        "estimate": estimate,
        "propagated_standard": standard,
        "mean": mean,
        "standard": deviation,
        "low": float(values[first]),
        "high": float(values[first + inside - 1]),
        "coverage_factor": factor,
        "covered_pct": covered_pct(estimate - expanded, estimate + expanded),
        "stated_low": subject.stated[0],
        "stated_high": subject.stated[1],
        "stated_covered_pct": covered_pct(*subject.stated),
        "verdict": _verdict(factor),
        "histogram": {
            "lowest": float(edges[0]),
            "highest": float(edges[-1]),
            "counts": counts.tolist(),
        },
    }


def _verdict(factor: float) -> Verdict:
    """Say whether k = 2 holds, given the coverage factor that the trials need for 95 %."""
    if factor > COVERAGE_FACTOR:
        return "too_narrow"
    return "conservative" if factor < CONSERVATIVE_BELOW else "holds"
