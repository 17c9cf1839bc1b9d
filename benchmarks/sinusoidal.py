"""This benchmark counts, on a simulated shaker, the slips found and how often U holds the true value."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import forcemath
from forcemath.sinusoidal.slips import suspects
from labsite.demo.shaker import FREQUENCIES, Shaker

RUNS, SOUND_RUNS = 400, 1000
SLIPS_PCT = (0.3, 1, 3, 10)
MASSES = (2.0, 4.0, 8.0)
EIGHT, FIVE, THREE = (50, 75, 100, 400, 800, 1200, 1600, 2000), (50, 100, 500, 1000, 2000), (50, 1000, 2000)
USUAL, SOFT = Shaker(), Shaker(connection_stiffness=1e9, damping=600)
FIGURES = ("stiffness", "damping", "corrected_stiffness", "corrected_damping")

# The cells that slip, the transducer, the frequencies, and the noise of those cells in per cent.
SEARCHES = (
    ("signal", USUAL, FREQUENCIES, 0.01),
    ("signal", USUAL, FREQUENCIES, 0.05),
    ("signal", SOFT, FREQUENCIES, 0.01),
    ("signal", USUAL, EIGHT, 0.01),
    ("signal", SOFT, FIVE, 0.01),
    ("signal", USUAL, THREE, 0.01),
    ("inverted", USUAL, EIGHT, 0.01),
    ("scan", USUAL, EIGHT, 0.02),
    ("sweep", USUAL, EIGHT, 0.1),
)
# The transducer, the load masses, and the noise of the points in per cent.
CONNECTIONS = (
    (Shaker(connection_stiffness=1e17), MASSES, 0.005),
    (Shaker(connection_stiffness=1e11), MASSES, 0.005),
    (USUAL, MASSES, 0.005),
    (USUAL, MASSES, 0.05),
    (Shaker(damping=1000), MASSES, 0.005),
    (USUAL, (0.5, 1.0, 20.0), 0.005),
    (Shaker(connection_stiffness=2e9), MASSES, 0.005),
    (SOFT, MASSES, 0.005),
)


def sound_run(
    cells: str, shaker: Shaker, frequencies: Sequence[float], noise_pct: float, seed: int
) -> dict[str, Any]:
    """Simulate a run that has the cells named. Beside scans and sweeps, the points scatter by 0.01 %."""
    of_points = 0.01 if cells in ("scan", "sweep") else noise_pct
    document = shaker.document(
        seed, MASSES, frequencies, random_standard_pct=of_points, inverted=cells == "inverted"
    )
    random = np.random.default_rng([seed, 1])
    for mass, load in zip(MASSES, document["loads"], strict=True):
        if cells == "scan":
            load["acceleration"] = random.normal(50, noise_pct / 2, (len(frequencies), 4)).tolist()
        if cells == "sweep":
            load["resonance"] = shaker.sweep(mass, int(random.integers(2**32)), noise_pct=noise_pct)
    return document


def slip(document: dict[str, Any], cells: str, size_pct: float, seed: int) -> str:
    """Put one cell off by a share of its value, up or down, and return its field."""
    random = np.random.default_rng([seed, 2])
    mounting = "inverted_loads" if cells == "inverted" else "loads"
    index, factor = random.integers(len(MASSES)), 1 + random.choice([-1, 1]) * size_pct / 100
    load = document[mounting][index]
    name = {"scan": "acceleration", "sweep": "resonance.ratio"}.get(cells, "signal")
    column = load["resonance"]["ratio"] if cells == "sweep" else load[name]
    # A sweep's ends lie below the part that is fitted.
    row = random.integers(13, 48) if cells == "sweep" else random.integers(len(column))
    if cells == "scan":
        column[row][random.integers(4)] *= factor
    else:
        column[row] *= factor
    return f"{mounting}.{index}.{name}.{row}"


def found(
    search: tuple[str, Shaker, Sequence[float], float], size_pct: float, runs: int
) -> tuple[float, float]:
    """Return the shares of runs in which only the right cell is marked, and in which another is."""
    right = wrong = 0
    for seed in range(runs):
        document = sound_run(*search, seed)
        field = slip(document, search[0], size_pct, seed)
        marked = [each["field"] for each in suspects(document)]
        right, wrong = right + (marked == [field]), wrong + bool(set(marked) - {field})
    return right / runs, wrong / runs


def false_alarms(search: tuple[str, Shaker, Sequence[float], float], runs: int) -> float:
    return sum(bool(suspects(sound_run(*search, seed))) for seed in range(runs)) / runs


def coverage(shaker: Shaker, masses: Sequence[float], noise_pct: float, runs: int) -> list[float]:
    """Return the share of loads in which ±2u holds the true value, for each of `FIGURES`."""
    truth, held = (shaker.stiffness, shaker.damping) * 2, []
    for seed in range(runs):
        document = shaker.document(seed, masses, random_standard_pct=noise_pct, resonance=True)
        for load in forcemath.evaluate(document)["loads"]:
            pairs = zip(FIGURES, truth, strict=True)
            held.append([bool(load[x]) and abs(load[x] - true) <= 2 * load[f"{x}_u"] for x, true in pairs])
    return list(np.mean(held, axis=0))


def main() -> None:
    print(f"Only the right cell is marked, in % of {RUNS} runs, for slips of {SLIPS_PCT} %")
    for search in SEARCHES:
        cells, shaker, frequencies, noise_pct = search
        right, wrong = zip(*(found(search, size, RUNS) for size in SLIPS_PCT), strict=True)
        title = f"{cells}, k_c/k_f {_ratio(shaker)}, {len(frequencies)} frequencies, noise {noise_pct} %"
        sound = (
            f"a wrong cell {100 * max(wrong):.1f}, sound runs {100 * false_alarms(search, SOUND_RUNS):.1f}"
        )
        print(f"{title:<58} {_shares(right)}  {sound}", flush=True)
    print(f"±2u holds the true value, in % of the loads of {RUNS} runs: {', '.join(FIGURES)}")
    for shaker, masses, noise_pct in CONNECTIONS:
        title = f"k_c/k_f {_ratio(shaker)}, b_f {shaker.damping:g}, {masses} kg, noise {noise_pct} %"
        print(f"{title:<58} {_shares(coverage(shaker, masses, noise_pct, RUNS))}", flush=True)


def _ratio(shaker: Shaker) -> str:
    return f"{shaker.connection_stiffness / shaker.stiffness:g}"


def _shares(shares: Sequence[float]) -> str:
    return " ".join(f"{100 * each:6.1f}" for each in shares)
