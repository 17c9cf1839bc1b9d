"""Simulated verifications of testing machines, for the rates at which slips are found."""

from collections import Counter
from random import Random

import forcemath
from tests.forcemath.documents import get, put

# The machine's non-linearity and hysteresis, and the effect of turning the standard, as shares of the top.
GOOD, POOR = 0.0005, 0.005
STEPS = (
    [20, 40, 60, 80, 100],
    [10, 20, 40, 60, 80, 100],
    [2, 5, 10, 20, 40, 60, 80, 100],
    [*range(10, 101, 10)],
)
SENSITIVITY = 0.02


def standard(up_to):
    return {
        "polynomial": [0, SENSITIVITY * 100 / up_to],
        "lowest_force": 1,
        "highest_force": up_to,
        "up_to": up_to,
        "calibrated_at_temperature": 21,
        "temperature_coefficient_pct_per_k": 0.002,
        "drift_pct": 0.02,
        "uncertainty_line": {"slope": 0.0004, "intercept": 0.002, "minimum": 0.006},
    }


def honest_run(random, grade, coarse=False):
    """Return a document in either mode. Some have a decreasing series, two standards or a change of range."""
    forces, mode = random.choice(STEPS), random.choice(("constant_indicated", "constant_reference"))
    tops = [20, 100] if len(forces) == 8 and random.random() < 0.5 else [100]
    decimals = 1 if coarse else 2
    error, bow, loop = random.gauss(0, 0.003), random.gauss(0, 0.3 * grade), random.uniform(0, 0.5 * grade)
    switch, jump = random.choice(forces), random.choice((0, 0, random.gauss(0, grade)))
    constant, proportional = random.choice(((0.08, 0), (0.03, 0.1), (0.01, 0.15)))

    def pairs(gains, down):
        values = []
        for force in forces:
            x, top = force / 100, next(top for top in tops if force <= top)
            excess = x * (error + gains[top] + jump * (force >= switch)) + 4 * x * (1 - x) * (
                bow + down * loop
            )
            excess = 100 * (excess + grade * (random.gauss(0, constant) + random.gauss(0, proportional * x)))
            if down and force in tops:
                values.append(None)
            elif mode == "constant_reference":
                values.append(round(force + excess, decimals))
            else:
                unseen = random.uniform(-0.5, 0.5) * 10.0**-decimals
                values.append(round(0.001 + (force - excess + unseen) * SENSITIVITY * 100 / top, 5))
        return {"indicated" if mode == "constant_reference" else "readings": values}

    series = []
    for index in range(3):
        gains = {top: random.gauss(0, 0.4 * grade) for top in tops}
        series.append({"zero": 0.001, "indicated_zero_after": 0, **pairs(gains, False)})
        if index == 2 and random.random() < 0.4:
            series[-1]["down"] = pairs(gains, True)
    return {
        "procedure": "iso-7500-1",
        "mode": mode,
        "force_unit": "kN",
        "reading_unit": "mV/V",
        "resolution": 10.0**-decimals,
        "forces": forces,
        "series": series,
        "standards": [standard(top) for top in tops],
        "temperature": {"min": 21, "max": 21},
    }


def marked(run):
    """Return the readings that an evaluation marks or refuses."""
    try:
        return {each["field"] for each in forcemath.evaluate(run)["findings"] if each["code"] == "outlier"}
    except forcemath.InvalidDocument as refusal:
        return {each.field for each in refusal.problems}


def accepted_run(random, grade, coarse=False):
    """Draw again if the machine is so far out at a low step that its readings are refused."""
    while True:
        run = honest_run(random, grade, coarse)
        try:
            forcemath.evaluate(run)
        except forcemath.InvalidDocument:
            continue
        return run


def detection(runs, grade, size, seed=1):
    """Count the runs in which just the reading is marked that is off by `size` of the top step."""
    random, counts = Random(seed), Counter()
    for _ in range(runs):
        run = accepted_run(random, grade)
        name = "indicated" if run["mode"] == "constant_reference" else "readings"
        series = ["series.0", "series.1", "series.2", *(["series.2.down"] * ("down" in run["series"][2]))]
        cells = [
            (f"{each}.{name}.{step}", force) for each in series for step, force in enumerate(run["forces"])
        ]
        field, force = random.choice([cell for cell in cells if get(run, cell[0]) is not None])
        top = next(each["up_to"] for each in run["standards"] if force <= each["up_to"])
        change = size * 100 * (1 if name == "indicated" else SENSITIVITY * 100 / top)
        put(run, field, round(get(run, field) + random.choice((-1, 1)) * change, 5))
        found = marked(run)
        counts.update(right=found == {field}, innocent=bool(found - {field}))
    return counts


def false_alarms(runs, grade, coarse=False, seed=2):
    random = Random(seed)
    return sum(bool(marked(accepted_run(random, grade, coarse))) for _ in range(runs))
