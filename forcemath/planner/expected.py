"""This module says how an instrument is expected to behave, from a calibration or a type sample."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

import numpy as np
from pydantic import Field

from forcemath import steps
from forcemath.dkd33.earlier import measured_pct
from forcemath.dkd33.result import Dkd33Result
from forcemath.dkd33.sequences import Characteristic
from forcemath.problems import Problem, refuse_any
from forcemath.schema import NonNegative, NonNegativePerStep, PerStep, PositivePerStep, Schema, check_length
from forcemath.type_sample.result import TypeSampleResult
from forcemath.units import reading_factor

FIELDS: dict[Characteristic, str] = {
    "reproducibility": "rotation_pct",
    "repeatability": "repeatability_pct",
    "hysteresis": "hysteresis_pct",
}


class Expected(Schema):
    """These are the values that a measurement would show, without factors. What is left out is unknown."""

    sensitivity: PositivePerStep | None = Field(None, description="|X|/F in the run's units.")
    zero_error_pct: NonNegative | None = Field(None, description="f0.")
    repeatability_pct: NonNegativePerStep | None = Field(None, description="b′.")
    rotation_pct: NonNegativePerStep | None = Field(None, description="w_rot of equation 17, not the span b.")
    hysteresis_pct: NonNegativePerStep | None = Field(None, description="ν. One number spares the top step.")
    fit_pct: NonNegativePerStep | None = Field(None, description="|f_c| of a regression of degree 2 or 3.")


def check_expected(expected: Expected, forces: list[float]) -> Iterator[Problem]:
    for name, value in expected:
        yield from check_length(f"expected.{name}", value, forces)


def expected_from_calibration(
    result: Dkd33Result, forces: Sequence[float], force_unit: str, reading_unit: str
) -> dict[str, Any]:
    """Return what a calibration measured, at these forces. Raise `InvalidDocument` outside its range."""
    known = steps.forces_of(result, force_unit)
    columns = {FIELDS[name]: measured_pct(result, name) for name in get_args(Characteristic)}
    if result["degree"] in (2, 3):
        columns["fit_pct"] = steps.group_column(result, "components_pct", "fit")
    expected = _columns_at(columns, known, forces, force_unit) | {"zero_error_pct": result["zero_error_pct"]}
    if scale := reading_factor(result["reading_unit"], reading_unit):
        # Table 8 refers the resolution to the best estimate; Table 5 needs only the increasing one.
        by_force = result["model"] == "indication"
        deflections = np.abs([step["increasing"] if by_force else step["mean"] for step in result["steps"]])
        expected["sensitivity"] = np.interp(forces, known, scale * deflections / known).tolist()
    return expected


def expected_from_sample(
    sample: TypeSampleResult, forces: Sequence[float], force_unit: str
) -> dict[str, Any]:
    """Return a sample's characteristic in per cent, as its worst specimen showed it, without t."""
    known = steps.forces_of(sample, force_unit)
    maxima = np.array([step["maximum_pct"] for step in sample["steps"]], dtype=float)
    return _columns_at({FIELDS[sample["characteristic"]]: maxima}, known, forces, force_unit)


def _columns_at(
    columns: dict[str, PerStep], known: list[float], forces: Sequence[float], unit: str
) -> dict[str, Any]:
    """Take each measured column from the known steps over to these forces."""
    refuse_any(steps.check_range(forces, known, unit))
    # A budget has no hysteresis at a top step that is read once.
    return {
        name: steps.values_at(np.nan_to_num(values), known, forces)
        for name, values in columns.items()
        if not np.isnan(values).all()
    }
