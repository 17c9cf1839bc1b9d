"""This module converts between a study's document and the flat values of its form."""

from typing import Any

from django.utils.translation import gettext as _

from forcemath.in_use.document import MOMENTS
from forcemath.in_use.effects import CONDITIONS, DERIVED, EFFECTS, TERMS
from laboratory.errors import invalid
from laboratory.models.audit import flattened

Values = dict[str, Any]

SWITCH_PATHS = [*(f"effects.{name}" for name in EFFECTS), *(f"terms.{name}" for name in TERMS)]
FIGURES = ("value_pct", "standard_pct", "limit_pct")
COLUMNS = ("force", "deflection", "expanded_pct", "hysteresis_pct")


def values_of(document: dict[str, Any]) -> Values:
    values = {path: value for name, each in document.items() for path, value in flattened(name, each)}
    values = {path: value for path, value in values.items() if value is not None}
    off = document.get("switched_off", [])
    for path in SWITCH_PATHS:
        name, given = path.partition(".")[2], any(f"{path}.{each}" in values for each in FIGURES)
        values[path] = (given or name in DERIVED) and name not in off
        values[f"{path}.uncorrected"] = not values.get(f"{path}.corrected", True)
    for path in (f"conditions.{name}.{moment}" for name in CONDITIONS for moment in MOMENTS):
        kind = "standard" if f"{path}.standard" in values else "half_width"
        values |= {f"{path}.kind": kind, f"{path}.spread": values.get(f"{path}.{kind}")}
    steps = values.get("calibration.steps", [])
    values |= {f"steps.{name}": _column(steps, name) for name in COLUMNS}
    return values | {"switch.resolution": "resolution" not in off}


def _column(steps: list[Any], name: str) -> list[float]:
    """Return one field of all steps without gaps. A missing ν takes the largest, or is omitted at the top."""
    column = [step.get(name) for step in steps]
    known = [each for each in column if each is not None]
    listed = column[:-1] if column and column[-1] is None else column
    return [max(known) if each is None else each for each in listed] if known else []


def use_of(values: Values) -> dict[str, Any]:
    """Return the document's fields about the measurement. A null declines what the records suggest."""
    document: dict[str, Any] = _nonempty(values, "", "reading", "zero", "loading", "equation", "note")
    document |= {"resolution": values["resolution"], "conditions": {}, "effects": {}, "terms": {}}
    off = [] if values["switch.resolution"] else ["resolution"]
    for name in CONDITIONS:
        path = f"conditions.{name}"
        document["conditions"][name] = {each: _moment(values, f"{path}.{each}") for each in MOMENTS}
    for path in SWITCH_PATHS:
        group, _dot, name = path.partition(".")
        given = bool(_nonempty(values, f"{path}.", *FIGURES))
        term = _nonempty(values, f"{path}.", *FIGURES, "per", "of", "valid_from", "valid_to", "source")
        term |= {"corrected": False} if values[f"{path}.uncorrected"] else {}
        # Ticked but empty, it goes to the engine, which says what is missing.
        document[group][name] = term if given or (values[path] and name not in DERIVED) else None
        if not values[path] and (given or name in DERIVED):
            off.append(name)
    return document | {"switched_off": off}


def calibration_of(values: Values, before: dict[str, Any]) -> dict[str, Any]:
    """Return the document's fields about a typed calibration, keeping those that the form does not show."""
    count, columns = len(values["steps.force"]), {}
    for name in COLUMNS:
        column = values[f"steps.{name}"]
        if len(column) == 1 and name.endswith("_pct"):
            column = column * count
        if len(column) not in ((0, count - 1, count) if name == "hysteresis_pct" else (count,)):
            text = _("Give one value for each of the {steps} force steps, not {count}.")
            raise invalid([(f"steps.{name}", text.format(steps=count, count=len(column)))])
        columns[name] = column
    names = ("reference", "restricted_to", "hysteresis_included", "sensitivity")
    calibration = _nonempty(values, "calibration.", *names, "limit_of_reading_pct", "limit_of_full_scale_pct")
    calibration |= {name: before[name] for name in ("uncertainty_line", "specific_forces") if name in before}
    calibration["steps"] = [
        {name: column[at] for name, column in columns.items() if at < len(column)} for at in range(count)
    ]
    if polynomial := values["calibration.polynomial"]:
        calibration["polynomial"] = polynomial
    return _nonempty(values, "", "force_unit", "reading_unit", "nominal_force") | {"calibration": calibration}


def _nonempty(values: Values, prefix: str, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := values.get(prefix + name)) not in (None, "")}


def _moment(values: Values, path: str) -> dict[str, Any] | None:
    moment = _nonempty(values, f"{path}.", "value")
    if (spread := values.get(f"{path}.spread")) is not None:
        moment[values[f"{path}.kind"] or "half_width"] = spread
    return moment or None
