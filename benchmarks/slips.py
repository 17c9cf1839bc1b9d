"""This benchmark prints how often slips are found and sound readings marked, in seeded simulations."""

from collections.abc import Callable, Iterable
from types import ModuleType

from tests.forcemath import simulation, testing_machines, transducers, type_samples
from tests.forcemath.transducers import FEW_STEPS, GOOD, POOR, SEQUENCES

RUNS = 1000
# Typing a run takes one search for each cell, and the further cases need less precision.
TYPED_RUNS, FURTHER_RUNS = 100, 300
SIZES = {GOOD: 0.003, POOR: 0.01}
GROSS_SLIPS = {
    "decimal": "Decimal sign",
    "sign": "Sign",
    "missing": "0 for a reading",
    "swap": "Neighbouring rows swapped",
    "paste": "Series pasted twice",
    "paste across": "Pasted into another direction or position",
    "paste repeat": "Pasted as its own repetition",
    "digit": "A digit too many",
    "zero decimal": "Decimal sign of a zero",
    "zero sign": "Sign of a zero",
    "zero missing": "0 for a zero",
}


def main() -> None:
    print("All readings are simulated. Entries are per cent of runs, for a good / a poor instrument.")
    _table(
        [
            "Run",
            "Only the right cell marked",
            "A sound cell marked",
            "False alarm",
            "The same, coarse display",
        ],
        [
            *(_one_slip(each, transducers, each) for each in SEQUENCES),
            _one_slip("ISO 7500-1", testing_machines),
        ],
    )
    _table(
        [
            "Run",
            "Two slips",
            "A zero",
            "3 or 4 steps",
            "Its false alarm",
            "As typed",
            "False mark while typing",
        ],
        map(_further, SEQUENCES),
    )
    _table(
        ["Slip", "Marked", "With its reason", "As typed", "A sound cell marked"],
        map(_gross, GROSS_SLIPS),
    )
    _table(
        ["Characteristic", "Specimens", "False alarm", "Value × 5", "× 10", "Specimen × 5", "× 10"],
        (
            _sample(name, count)
            for name in ("reproducibility", "repeatability", "hysteresis")
            for count in (3, 6, 12)
        ),
    )


def _one_slip(title: str, simulated: ModuleType, *sequence: str) -> list[str]:
    """Return the row of rates for one slip and for sound runs. Only transducers have a `sequence`."""
    found = {grade: simulated.detection(RUNS, *sequence, grade, size) for grade, size in SIZES.items()}
    return [
        title,
        _both(RUNS, lambda grade: found[grade]["right"]),
        _both(RUNS, lambda grade: found[grade]["innocent"]),
        _both(RUNS, lambda grade: simulated.false_alarms(RUNS, *sequence, grade)),
        _both(RUNS, lambda grade: simulated.false_alarms(RUNS, *sequence, grade, coarse=True)),
    ]


def _further(sequence: str) -> list[str]:
    runs = FURTHER_RUNS

    def right(**case: object) -> str:
        return _both(
            runs, lambda grade: transducers.detection(runs, sequence, grade, SIZES[grade], **case)["right"]
        )

    return [
        sequence,
        right(slips=2),
        right(cells="zero"),
        right(steps=FEW_STEPS),
        _both(runs, lambda grade: transducers.false_alarms(runs, sequence, grade, FEW_STEPS)),
        _both(runs, lambda grade: transducers.detection_while_typing(runs, sequence, grade, 0.01)),
        _both(TYPED_RUNS, lambda grade: transducers.false_alarms_while_typing(TYPED_RUNS, sequence, grade)),
    ]


def _gross(kind: str) -> list[str]:
    found = {grade: simulation.detection(kind, FURTHER_RUNS, grade == POOR) for grade in SIZES}
    names = ("marked", "reason", "at_once", "innocent")
    return [
        GROSS_SLIPS[kind],
        *(" / ".join(_pct(each[name], FURTHER_RUNS) for each in found.values()) for name in names),
    ]


def _sample(characteristic: str, specimens: int) -> list[str]:
    counts = type_samples.rates(RUNS, characteristic, specimens)
    names = ("sound", "value 5", "value 10", "specimen 5", "specimen 10")
    return [characteristic, str(specimens), *(_pct(counts[name], RUNS) for name in names)]


def _both(runs: int, count: Callable[[float], int]) -> str:
    return " / ".join(_pct(count(grade), runs) for grade in SIZES)


def _pct(count: int, runs: int) -> str:
    return f"{round(100 * count / runs, 1):g}"


def _table(heads: list[str], rows: Iterable[list[str]]) -> None:
    print("\n| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
