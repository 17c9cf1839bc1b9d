"""Simulated runs with and without gross slips, such as a wrong sign or a series pasted twice."""

import copy
from collections import Counter
from itertools import combinations
from random import Random

from forcemath.dkd33.preview import preview
from tests.forcemath.documents import LAYOUTS, blank, cells_in_order, get, put

STEPS = (
    [20, 60, 100],
    [20, 40, 60, 80, 100],
    [10, 20, 40, 60, 80, 100],
    [10, 20, 30, 40, 50, 60, 70, 80, 90, 100],
    [2, 5, 10, 20, 40, 60, 80, 100],
)


def honest_run(random, poor):
    """A 2 mV/V transducer. `poor` is up to 5 % in each characteristic; otherwise it is up to 0.2 %."""
    worst = 0.05 if poor else 0.002
    sequence, forces = random.choice("ABCD"), random.choice(STEPS)
    decimals = random.choice((2, 3, 4) if poor else (4, 5))
    top = random.choice((-2, 2)) * random.uniform(0.9, 1.1)
    bow, twist = random.uniform(-worst, worst), random.uniform(-worst, worst) / 4
    loop, residue = random.uniform(0, worst), random.uniform(0, worst / 5)
    noise = random.choice((0.0, worst / 50, worst / 10)) * random.random()
    flicker = random.choice((0, 0, 0, 1, 3, 4, 10, 20)) if decimals > 2 else 0
    tare = random.choice(("never", "never", "once", "always"))
    offset = random.uniform(-1, 1) * random.choice((0.02, 0.02, 0.2, 3))
    digit = 10.0**-decimals
    shown_zero = offset if tare == "once" else 0.0

    def show(signal):
        return round(signal - shown_zero + random.uniform(-0.5, 0.5) * flicker * digit, decimals)

    def load(share, gain, zero, down):
        curve = share + 4 * share * (1 - share) * (bow + twist * (1 - 2 * share) + down * loop)
        return show(zero + top * (gain * curve * (1 + random.gauss(0, noise)) + down * residue * (1 - share)))

    loadings, gains, last_position = [], {}, 0
    for position, has_down in [*([(0, False)] if sequence != "A" else []), *LAYOUTS[sequence]]:
        gain = gains.setdefault(position, 1 + random.uniform(-worst, worst))
        if position != last_position:
            offset += top * random.gauss(0, worst / 5)
        last_position = position
        if tare == "always":
            shown_zero = offset
        tared = tare == "always" or (tare == "once" and not loadings)
        loading = {"position": position, "zero": 0 if tared else show(offset)}
        loading["up"] = [load(force / 100, gain, offset, 0) for force in forces]
        if has_down:
            loading["down"] = [*(load(force / 100, gain, offset, 1) for force in forces[:-1]), None]
        left = top * residue * random.uniform(0.3, 1)
        loading["zero_after"] = show(offset + left)
        offset += left * random.random()  # The rest creeps back before the next loading.
        loadings.append(loading)

    run = {
        "procedure": "dkd-r-3-3",
        "sequence": sequence,
        "model": "coefficient",
        "degree": 1,
        "force_unit": "kN",
        "reading_unit": "mV/V",
        "resolution": round(digit * (flicker / 2 or 1), 9),
        "forces": forces,
        "cycles": loadings[-len(LAYOUTS[sequence]) :],
    }
    if sequence != "A":
        run["last_preload"] = {name: loadings[0][name] for name in ("zero", "zero_after")}
    return run if _grows(run) else honest_run(random, poor)


def _grows(run):
    """A run that an evaluation would refuse is no honest one."""
    for cycle in run["cycles"]:
        sign = 1 if cycle["up"][-1] > cycle["zero"] else -1
        for series in (cycle["up"], [*cycle.get("down", cycle["up"])[:-1], cycle["up"][-1]]):
            if any(sign * (b - a) <= 0 for a, b in zip([cycle["zero"], *series], series, strict=False)):
                return False
    return True


def _one_cell(change, zero):
    def slip(random, run):
        fields = [field for field in cells_in_order(run) if ("zero" in field) == zero and get(run, field)]
        if not fields:
            return []
        field = random.choice(fields)
        put(run, field, round(change(random, get(run, field)), 12))
        return [field]

    return slip


def _series(run):
    fields = dict.fromkeys(field.rpartition(".")[0] for field in cells_in_order(run) if "zero" not in field)
    return list(fields)


def _swap(random, run):
    field = random.choice(_series(run))
    series = get(run, field)
    step = random.randrange(len(series) - 1 - (series[-1] is None))
    series[step], series[step + 1] = series[step + 1], series[step]
    return [f"{field}.{step}", f"{field}.{step + 1}"]


def _is_repeat(run, first, second):
    """In the same direction and the same mounting position."""
    (cycle, _, direction), (other, _, other_direction) = first.rpartition("."), second.rpartition(".")
    return direction == other_direction and get(run, cycle)["position"] == get(run, other)["position"]


def _paste(random, run, repeat=None):
    fields = _series(run)
    later = random.randrange(1, len(fields))
    earlier = random.choice(fields[:later])
    if repeat not in (None, _is_repeat(run, earlier, fields[later])):
        return []
    source, target = get(run, earlier), get(run, fields[later])
    steps = [step for step in range(len(source)) if None not in (source[step], target[step])]
    if all(source[step] == target[step] for step in steps):
        return []
    for step in steps:
        target[step] = source[step]
    return [f"{fields[later]}.{step}" for step in steps]


def _extra_digit(random, run):
    decimals = max(
        len(f"{get(run, field):.8f}".rstrip("0").partition(".")[2]) for field in cells_in_order(run)
    )
    return _one_cell(lambda _, value: value + random.randint(1, 9) * 0.1 ** (decimals + 1), False)(
        random, run
    )


def _shift(random, value):
    return value * random.choice((0.01, 0.1, 10, 100, 1e5))


SLIPS = {
    "decimal": ("slipped_decimal", _one_cell(_shift, False)),
    "sign": ("wrong_sign", _one_cell(lambda _, value: -value, False)),
    "missing": ("zero_for_missing", _one_cell(lambda *_: 0, False)),
    "swap": ("swapped_rows", _swap),
    "paste": ("pasted_twice", _paste),
    "paste across": ("pasted_twice", lambda random, run: _paste(random, run, repeat=False)),
    "paste repeat": ("pasted_twice", lambda random, run: _paste(random, run, repeat=True)),
    "digit": ("finer_than_resolution", _extra_digit),
    "zero decimal": ("slipped_decimal", _one_cell(_shift, True)),
    "zero sign": ("wrong_sign", _one_cell(lambda _, value: -value, True)),
    "zero missing": ("zero_for_missing", _one_cell(lambda *_: 0, True)),
}


def while_typing(run):
    """The run after each keystroke of Enter."""
    typed = blank(run)
    for field in cells_in_order(run):
        put(typed, field, get(run, field))
        yield typed


def false_alarms(runs, poor, seed=1):
    """How many honest runs are flagged when complete, and how many at any moment of typing."""
    random, counts = Random(seed), Counter()
    for _ in range(runs):
        flagged = [bool(preview(typed)["suspects"]) for typed in while_typing(honest_run(random, poor))]
        counts.update(complete=flagged[-1], ever=any(flagged))
    return counts


def honest_copies(runs, poor, seed=3):
    """How many honest runs have two equal series, and how many of those are taken for pasted."""
    random, counts = Random(seed), Counter()
    for _ in range(runs):
        run = honest_run(random, poor)
        pairs = (zip(get(run, a), get(run, b), strict=True) for a, b in combinations(_series(run), 2))
        if any(all(a == b or None in (a, b) for a, b in pair) for pair in pairs):
            counts.update(equal=1, flagged=any(s["code"] == "pasted_twice" for s in preview(run)["suspects"]))
    return counts


def detection(kind, runs, poor, seed=2):
    """Of runs with one slip: marked, with the right reason, marked once typed, and a sound cell marked."""
    code, slip = SLIPS[kind]
    random, counts = Random(seed), Counter()
    while counts["runs"] < runs:
        run = honest_run(random, poor)
        if not (wrong := slip(random, run)):
            continue
        marks = {each["field"]: each["code"] for each in preview(run)["suspects"]}
        early, order = copy.deepcopy(run), cells_in_order(run)
        for field in order[max(map(order.index, wrong)) + 1 :]:
            put(early, field, None)
        early_marks = {each["field"] for each in preview(early)["suspects"]}
        counts.update(
            runs=1,
            marked=any(field in marks for field in wrong),
            reason=any(marks.get(field) == code for field in wrong),
            at_once=any(field in early_marks for field in wrong),
            innocent=bool(marks.keys() - wrong),
            innocent_at_once=bool(early_marks - set(wrong)),
        )
    return counts
