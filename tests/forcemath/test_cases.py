"""The reference cases: published figures, and figures derived apart from this code."""

import json

import pytest

import forcemath
from tests.forcemath.documents import ACCEPTED, CASES, get, refused_fields


def look_up(result, path):
    before, star, after = path.partition(".*.")
    return [get(item, after) for item in get(result, before)] if star else get(result, path)


def agrees(got, want, rule):
    if isinstance(want, list):
        return len(got) == len(want) and all(agrees(g, w, rule) for g, w in zip(got, want, strict=True))
    if want is None or got is None or isinstance(want, str):
        return got == want
    absolute = rule.get("abs", 0 if "rel" in rule else 1e-10)
    return abs(got - want) <= absolute + rule.get("rel", 1e-6) * abs(want)


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    result = json.loads(json.dumps(forcemath.evaluate(CASES[name]["input"]), allow_nan=False))
    for path, rule in CASES[name]["expect"].items():
        assert agrees(look_up(result, path), rule["value"], rule), (path, look_up(result, path))


@pytest.mark.parametrize("name", [name for name in CASES if name not in ACCEPTED])
def test_refused(name):
    assert any(field.startswith(CASES[name]["refused"]) for field in refused_fields(CASES[name]["input"]))
