"""This module runs the cases in examples/validation for the validation report (ISO/IEC 17025, 7.11).

A new procedure adds its cases to that folder.
"""

import json
import platform
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.utils import timezone

import forcemath
from forcemath.rounding import significant
from laboratory.wording import shown
from labsite.datadir import ASSETS

CASES = ASSETS / "examples" / "validation"
LIBRARIES = ("NumPy", "SciPy", "pydantic", "Django", "WeasyPrint")
DIGITS = 8


@dataclass(frozen=True)
class Comparison:
    """A comparison holds an expected and a computed value, which must be equal if it has no tolerance."""

    field: str
    expected: Any
    computed: Any
    tolerance: float | None = None

    @property
    def passed(self) -> bool:
        if self.tolerance is None or not _is_number(self.computed):
            return bool(self.expected == self.computed)
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    @property
    def row(self) -> list[str]:
        """Return the expected value, the computed value and the tolerance as the report prints them."""
        computed = (
            significant(self.computed, DIGITS).normalize() if _is_number(self.computed) else self.computed
        )
        values = (self.expected, computed, self.tolerance and significant(self.tolerance, 2).normalize())
        return ["–" if each is None else each if isinstance(each, str) else shown(each) for each in values]


@dataclass(frozen=True)
class Case:
    """A case holds the comparisons of one file in examples/validation."""

    name: str
    source: str
    published: bool
    comparisons: list[Comparison]

    @property
    def failures(self) -> int:
        return sum(not each.passed for each in self.comparisons)


@dataclass(frozen=True)
class ValidationReport:
    """The report says when the cases ran, on which versions, and how they came out."""

    at: datetime
    versions: dict[str, str]
    cases: list[Case]

    @property
    def count(self) -> int:
        return sum(len(case.comparisons) for case in self.cases)

    @property
    def failures(self) -> int:
        return sum(case.failures for case in self.cases)

    @property
    def passed(self) -> bool:
        return bool(self.cases) and not self.failures


def validation_report() -> ValidationReport:
    """Run every case on this installation, and list the published ones first."""
    versions = {
        "Forcelab": forcemath.__version__,
        "Python": platform.python_version(),
        **{name: version(name) for name in LIBRARIES},
        "System": f"{platform.system()} {platform.machine()}",
    }
    cases = sorted(map(_run_case, CASES.glob("*.json")), key=lambda case: (not case.published, case.name))
    return ValidationReport(timezone.localtime(), versions, cases)


def _run_case(path: Path) -> Case:
    """Evaluate a case's input, and compare the result or the refusal with what the case expects."""
    case = json.loads(path.read_bytes())
    try:
        result, refused = forcemath.evaluate(case["input"]), []
    except forcemath.InvalidDocument as error:
        result, refused = {}, [problem.field for problem in error.problems]
    if "refused" in case:
        named = any(field.startswith(case["refused"]) for field in refused)
        comparisons = [
            Comparison("refused", case["refused"], case["refused"] if named else ", ".join(refused))
        ]
    else:
        comparisons = [
            each
            for field, rule in case["expect"].items()
            for each in _compare(field, rule["value"], result, rule)
        ]
    return Case(path.stem, case["about"], case["origin"] == "published", comparisons)


def _compare(field: str, expected: Any, result: Any, rule: dict[str, Any]) -> Iterator[Comparison]:
    """Compare one field of a result with its expected value, within the rule's tolerance.

    A list is compared item by item. The index takes the place of the field's `*`, or is added at its end.
    """
    if isinstance(expected, list):
        pattern = field if "*" in field else f"{field}.*"
        found = _value_at(result, pattern.partition(".*")[0])
        if not isinstance(found, list) or len(found) != len(expected):
            yield Comparison(f"len({field})", len(expected), len(found) if isinstance(found, list) else None)
        for index, each in enumerate(expected):
            yield from _compare(pattern.replace("*", str(index), 1), each, result, rule)
    elif _is_number(expected):
        # A printed figure has its own tolerance. A derived one has seven digits.
        relative = rule.get("rel", 0 if "abs" in rule else 1e-6)
        tolerance = rule.get("abs", 0 if "rel" in rule else 1e-10) + relative * abs(expected)
        yield Comparison(field, expected, _value_at(result, field), tolerance)
    else:
        yield Comparison(field, expected, _value_at(result, field))


def _value_at(result: Any, field: str) -> Any:
    """Return the result's value at a dotted path such as `steps.0.force`, or "missing"."""
    for key in field.split("."):
        try:
            result = result[int(key) if isinstance(result, list) else key]
        except (LookupError, TypeError):
            return "missing"
    return result


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)
