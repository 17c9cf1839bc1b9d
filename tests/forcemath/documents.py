"""Documents to test with, and dotted access to their fields."""

import copy
import json
from pathlib import Path

import pytest

import forcemath

CASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parents[2] / "examples/validation").glob("*.json"))
}
ACCEPTED = [name for name, case in CASES.items() if "expect" in case]
RUNS = [name for name in ACCEPTED if name.startswith("dkd-")]

# Position, and whether a decreasing series follows (DKD-R 3-3, Figures 4 to 7).
LAYOUTS = {
    "A": [(0, False), (0, False), (120, True), (240, True)],
    "B": [(0, True), (0, True)],
    "C": [(0, True)],
    "D": [(0, False), (0, False)],
}
REMOVE = object()


def case(name, changes=None):
    return changed(CASES[f"dkd-{name}"]["input"], changes or {})


def changed(document, changes):
    document = copy.deepcopy(document)
    for field, value in changes.items():
        put(document, field, copy.deepcopy(value) if value is not REMOVE else value)
    return document


def ideal(forces, signal=lambda force: force / 50, **fields):
    """Sequence D on a transducer that repeats perfectly."""
    cycle = {"position": 0, "zero": 0, "up": [signal(force) for force in forces], "zero_after": 0}
    changes = {
        "model": "coefficient",
        "degree": 1,
        "reading_unit": "mV/V",
        "resolution": 1e-9,
        "forces": forces,
        "cycles": [cycle, copy.deepcopy(cycle)],
        "last_preload": {"zero": 0, "zero_after": 0},
    }
    return case("d-indication", changes | fields)


def get(document, field):
    for key in field.split(".") if field else ():
        document = document[int(key) if isinstance(document, list) else key]
    return document


def put(document, field, value):
    path, _, key = field.rpartition(".")
    parent = get(document, path)
    key = int(key) if isinstance(parent, list) else key
    if value is REMOVE:
        del parent[key]
    else:
        parent[key] = value


def cells_in_order(document):
    fields = ["last_preload.zero", "last_preload.zero_after"] if "last_preload" in document else []
    steps = range(len(document["forces"]))
    for index, cycle in enumerate(document["cycles"]):
        down = [f"down.{step}" for step in reversed(steps[:-1])] if "down" in cycle else []
        names = ["zero", *(f"up.{step}" for step in steps), *down, "zero_after"]
        fields += [f"cycles.{index}.{name}" for name in names]
    return fields


def blank(document):
    return changed(document, dict.fromkeys(cells_in_order(document)))


def column(result, field):
    return [get(step, field) for step in result["steps"]]


def codes(document):
    """Of a document, or of its result."""
    result = document if "findings" in document else forcemath.evaluate(document)
    return {finding["code"] for finding in result["findings"]}


def refused_fields(document):
    with pytest.raises(forcemath.InvalidDocument) as refusal:
        forcemath.evaluate(document)
    return sorted(problem.field for problem in refusal.value.problems)
