"""Simulated type samples, for the rates at which a far specimen or a mistyped value is found."""

from collections import Counter

import numpy as np

import forcemath

FORCES = np.array([5.0, 10, 20, 30, 40, 50])


def sound_values(random, characteristic, specimens):
    """Return a row for each specimen. Specimens differ by some 30 %, and low steps scatter more."""
    share, level = FORCES[:, None] / FORCES[-1], 0.2 * np.exp(random.normal(0, 0.3, (specimens, 1, 1)))
    series = 3 if characteristic == "reproducibility" else 2
    gain, bow = random.normal(size=(2, specimens, 1, series))
    noise = 0.25 * random.normal(size=(specimens, len(FORCES), series)) / np.sqrt(share)
    if characteristic == "hysteresis":
        return np.abs(level * (1.05 - share + 0.2 * noise)).mean(axis=-1).round(3)
    effects = gain + 0.9 * bow * (1 - share) if characteristic == "reproducibility" else 0.3 * gain
    return (level * (effects + noise)).std(axis=-1, ddof=1).round(3)


def warned(values, characteristic):
    document = {
        "procedure": "type-sample",
        "characteristic": characteristic,
        "force_unit": "kN",
        "forces": FORCES.tolist(),
        "specimens": [{"serial": str(at), "values_pct": row} for at, row in enumerate(values.tolist())],
    }
    found = (each for each in forcemath.evaluate(document)["findings"] if each["code"] == "outlying_specimen")
    return [each["field"] for each in found if each["severity"] == "warning"]


def rates(samples, characteristic, specimens, seed=1):
    """Count the warnings of sound samples, and of just a value or specimen 5 or 10 times too large."""
    random, counts = np.random.default_rng(seed), Counter()
    for _ in range(samples):
        values = sound_values(random, characteristic, specimens)
        counts["sound"] += bool(warned(values, characteristic))
        specimen, step = random.integers(specimens), random.integers(len(FORCES) - 1)
        for times in (5, 10):
            mistyped, far = values.copy(), values.copy()
            mistyped[specimen, step] *= times
            far[specimen] *= times
            counts[f"value {times}"] += warned(mistyped, characteristic) == [
                f"specimens.{specimen}.values_pct.{step}"
            ]
            counts[f"specimen {times}"] += {each.split(".")[1] for each in warned(far, characteristic)} == {
                str(specimen)
            }
    return counts
