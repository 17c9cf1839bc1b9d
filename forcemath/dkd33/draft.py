"""A half-finished document, made fit for the analysis: NaN stands for what is missing or invalid."""

from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from forcemath import typed
from forcemath.cycles import Cycle
from forcemath.dkd33.checks import SETUP_CHECKS, check_layout, check_temperature
from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.schema import SMALLEST
from forcemath.temperature import Temperature
from forcemath.validation import run_checks, sound_fields

NO_TEMPERATURE_EFFECT = Temperature(min=21, max=21)
OPTIONAL_PER_STEP = ("cmc_pct", "floor_pct", "indicator_expanded_pct", "adapter_expanded_pct")


@dataclass(frozen=True)
class Draft:
    document: Dkd33Document
    budgeted: NDArray[np.bool_]
    """The steps whose set-up allows a budget."""
    complete: bool
    """Whether all that enters W is there."""


def read_draft(data: dict[str, Any]) -> Draft | None:
    """None if the sequence, the force steps or the shape of the grid are unusable."""
    fields = sound_fields(Dkd33Document, {**data, "cycles": []})
    cycles = typed.cycles(data.get("cycles"))
    if cycles is None or "sequence" not in fields or "forces" not in fields:
        return None
    steps = len(fields["forces"])
    apriori, budgeted = _without_gaps(data.get("apriori"), steps)
    fields = sound_fields(Dkd33Document, {**data, "cycles": [], "apriori": apriori})
    for problem in list(run_checks((*SETUP_CHECKS, check_temperature), fields)):
        fields.pop(problem.field.partition(".")[0], None)
    if "forces" not in fields or not _has_shape(fields["sequence"], cycles, steps):
        return None

    reduced = SEQUENCES[fields["sequence"]].reduced
    last_preload = typed.zeros(data.get("last_preload"))
    zeros = [*cycles, last_preload] if reduced else cycles
    complete = (
        fields.keys() >= {"temperature", "degree"}
        and not any(isnan(each.zero + each.zero_after) for each in zeros)
        and all(map(_is_read, cycles))
    )
    if not fields.keys() >= {"model", "evaluation", "apriori", "force_unit", "reading_unit"}:
        budgeted[:] = False
        fields |= {"model": "coefficient", "apriori": None}

    fields.setdefault("temperature", NO_TEMPERATURE_EFFECT)
    fields.setdefault("resolution", nan)
    fields["machine_expanded_pct"] = _each(data.get("machine_expanded_pct"), steps, SMALLEST)
    for name in OPTIONAL_PER_STEP:
        fields[name] = None if data.get(name) is None else _each(data[name], steps)
    fields |= {"cycles": cycles, "last_preload": last_preload}
    return Draft(Dkd33Document.model_construct(**fields), budgeted, complete)


def _has_shape(sequence: str, cycles: list[Cycle], steps: int) -> bool:
    lengths = {len(series) for cycle in cycles for series in (cycle.up, cycle.down) if series is not None}
    return lengths == {steps} and not any(check_layout(sequence, cycles))


def _is_read(cycle: Cycle) -> bool:
    down = cycle.down or [None]
    readings = [*cycle.up, *(down[:-1] if down[-1] is None else down)]
    return not any(reading is None or isnan(reading) for reading in readings)


def _each(value: Any, steps: int, lowest: float = 0.0) -> list[float]:
    values = value if isinstance(value, list) and len(value) == steps else [value] * steps
    return [typed.number(each, lowest) for each in values]


def _without_gaps(apriori: Any, steps: int) -> tuple[Any, NDArray[np.bool_]]:
    """A priori values with their gaps filled, so that the rest can be checked, and the steps without one."""
    known = np.full(steps, True)
    if not isinstance(apriori, dict):
        return apriori, known
    filled = dict(apriori)
    for name, value in apriori.items():
        if isinstance(value, dict):
            values = _each(value.get("value_pct"), steps)
            known &= ~np.isnan(values)
            filled[name] = {**value, "value_pct": np.nan_to_num(values).tolist()}
    return filled, known
