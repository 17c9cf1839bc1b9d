"""Any JSON gives a finite result or a refusal: no other exception, and no warning."""

import json
from itertools import accumulate

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

import forcemath
from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.preview import preview
from forcemath.history_entry import history_entry
from forcemath.planner.plan import plan
from forcemath.planner.prediction import predict
from tests.forcemath.documents import CASES, REMOVE, RUNS, cells_in_order, changed

pytestmark = pytest.mark.filterwarnings("error")
SETTINGS = settings(max_examples=400, deadline=None, database=None, suppress_health_check=list(HealthCheck))

EDGES = st.sampled_from([0, -0.0, 5e-324, 1e-300, 1e-12, -1e-12, 1, -1, 1e15, -1e15, 1e308, 10**400])
NUMBERS = EDGES | st.floats() | st.floats(-3, 3) | st.integers()
TEXTS = st.text(max_size=4) | st.sampled_from(["\ud800", "{x}", "A", "D", "indication", "mean", "lbf"])
JSON = st.recursive(
    st.none() | st.booleans() | NUMBERS | TEXTS,
    lambda inner: st.lists(inner, max_size=5) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=6,
)
MAGNITUDES = st.floats(-12, 14).map(lambda exponent: 10**exponent)
DOCUMENTS = st.sampled_from(RUNS).map(lambda name: CASES[name]["input"])


def fields(value, prefix=""):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if "." not in str(key):
                yield f"{prefix}{key}"
                yield from fields(item, f"{prefix}{key}.")


@st.composite
def damaged(draw):
    document = draw(DOCUMENTS)
    for _ in range(draw(st.integers(1, 3))):
        if draw(st.booleans()):
            field, value = draw(st.sampled_from(list(Dkd33Document.model_fields))), draw(NUMBERS | JSON)
        else:
            field, value = (
                draw(st.sampled_from(list(fields(document)))),
                draw(NUMBERS | JSON | st.just(REMOVE)),
            )
        document = changed(document, {field: value})
    return document


@st.composite
def extreme(draw):
    """Well formed, with magnitudes from all over the allowed range."""
    document = draw(DOCUMENTS)
    steps = len(document["forces"])
    growing = st.lists(MAGNITUDES, min_size=steps, max_size=steps).map(
        lambda each: list(accumulate(sorted(each)))
    )
    changes = {
        "forces": draw(growing),
        "resolution": draw(MAGNITUDES),
        "machine_expanded_pct": draw(MAGNITUDES),
    }
    for index, cycle in enumerate(document["cycles"]):
        changes |= {f"cycles.{index}.zero": 0, f"cycles.{index}.zero_after": draw(MAGNITUDES | EDGES)}
        changes |= {f"cycles.{index}.{name}": draw(growing) for name in ("up", "down") if name in cycle}
    return changed(document, changes)


@st.composite
def scribbled(draw):
    document = draw(DOCUMENTS)
    cells = st.sampled_from(cells_in_order(document))
    order = cells_in_order(document)
    untyped = dict.fromkeys(order[draw(st.integers(0, len(order))) :])
    return changed(document, untyped | draw(st.dictionaries(cells, st.none() | NUMBERS, max_size=12)))


def is_finite_json(value):
    return json.loads(json.dumps(value, allow_nan=False)) == value


def outcome(document):
    try:
        return forcemath.evaluate(document)
    except forcemath.InvalidDocument as refusal:
        return [[problem.field, str(problem.message), problem.message.values] for problem in refusal.problems]


@pytest.mark.slow
@seed(1)
@SETTINGS
@given(JSON | damaged())
def test_damaged_documents(document):
    result = outcome(document)
    assert result
    assert is_finite_json(result)


@pytest.mark.slow
@seed(2)
@SETTINGS
@given(extreme())
def test_extreme_magnitudes(document):
    assert is_finite_json(outcome(document))


@pytest.mark.slow
@seed(3)
@SETTINGS
@given(scribbled() | damaged() | extreme())
def test_the_preview_takes_anything(document):
    assert is_finite_json(preview(document))


@st.composite
def altered(draw, document):
    for _ in range(draw(st.integers(1, 3))):
        field = draw(st.sampled_from(list(fields(document))))
        document = changed(document, {field: draw(MAGNITUDES | NUMBERS | JSON | st.just(REMOVE))})
    return document


def with_history():
    document = CASES["dkd-b-standard"]["input"]
    entry = history_entry(forcemath.evaluate(document), "K-1", zero_signal=0.01) | {"sequence": "A"}
    return document | {"zero_signal": 0.02, "history": [entry]}


def with_resolutions():
    changes = {f"specimens.{index}.resolution": 0.001 for index in range(6)}
    return changed(CASES["type-sample-published"]["input"], changes | {"characteristic": "hysteresis"})


@pytest.mark.slow
@seed(4)
@SETTINGS
@given(altered(with_resolutions()) | altered(with_history()))
def test_damaged_samples_and_histories(document):
    assert is_finite_json(outcome(document))


@pytest.mark.slow
@seed(5)
@SETTINGS
@given(scribbled() | damaged(), st.sampled_from([predict, plan]))
def test_the_planner_predicts_or_refuses(document, function):
    try:
        result = function(document, {"repeatability_pct": 0.01})
    except forcemath.InvalidDocument:
        return
    assert is_finite_json(result)
