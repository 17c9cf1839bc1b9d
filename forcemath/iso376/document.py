"""The input of an ISO 376 evaluation, and what it must satisfy."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.cycles import MAX_OVERLOAD, Cycle, Forces, check_cycles, check_forces
from forcemath.dkd33.checks import check_cmc_steps, check_machine_steps
from forcemath.dkd33.document import Loading
from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.schema import NonNegativePerStep, Number, Positive, PositivePerStep, Schema, Text
from forcemath.temperature import Temperature
from forcemath.units import ForceUnit
from forcemath.validation import Check

Case = Literal["A", "B", "C", "D"]
FitUncertainty = Literal["deviation", "residual"]

INTERPOLATED = ("C", "D")
DECREASING = ("B", "D")
ROTATED = (0, 2, 3)
STEPS_TO_INTERPOLATE = 8


class Creep(Schema):
    """The readings after the top force was applied or removed."""

    at_30s: Number
    at_300s: Number


class Iso376Method(Schema):
    case: Case = Field(description="A, B: specific forces. C, D: interpolation. B, D: decreasing too.")
    degree: Annotated[int, Field(ge=1, le=3)] | None = Field(None, description="In cases C and D.")
    through_origin: bool = False
    fit_uncertainty: FitUncertainty = Field("deviation", description="cg-4 equation 25, or 24.")


class Iso376Document(Iso376Method):
    procedure: Literal["iso-376"]
    note: Text = ""
    force_unit: ForceUnit
    reading_unit: Annotated[str, Field(min_length=1, max_length=20)]
    resolution: Positive = Field(description="r in `reading_unit`; half the range if the display flickers.")
    nominal_force: Positive | None = Field(None, description="By default the top step.")
    forces: Forces
    cycles: Annotated[list[Cycle], Field(max_length=20)]
    creep: Creep | None = None
    machine_expanded_pct: PositivePerStep = Field(description="W of the force, k = 2.")
    cmc_pct: NonNegativePerStep | None = Field(None, description="No smaller W is stated.")
    temperature: Temperature
    loading: Loading | None = None


def check_interpolation(case: str, degree: int | None, forces: list[float]) -> Iterator[Problem]:
    if case not in INTERPOLATED:
        if degree is not None:
            yield Problem("degree", say("Cases A and B hold for specific forces, and have no equation."))
        return
    if degree is None:
        yield Problem("degree", say("Cases C and D need an interpolation equation: choose a degree."))
    if len(forces) < STEPS_TO_INTERPOLATE:
        yield Problem(
            "forces", say("Cases C and D need at least 8 force steps, not {count}.", count=len(forces))
        )


def check_layout(case: str, cycles: list[Cycle]) -> Iterator[Problem]:
    if len(cycles) != 4:
        yield Problem(
            "cycles", say("ISO 376 needs 4 loadings from zero to zero, not {count}.", count=len(cycles))
        )
        return
    needed = case in DECREASING or any(cycle.down is not None for cycle in cycles[2:])
    for index, cycle in enumerate(cycles):
        if index < 2 and cycle.down is not None:
            yield Problem(f"cycles.{index}.down", say("ISO 376 has no decreasing series here."))
        elif index >= 2 and needed and cycle.down is None:
            yield Problem(f"cycles.{index}.down", say("This decreasing series is missing."))


def check_creep(case: str, creep: Creep | None) -> Iterator[Problem]:
    if case not in DECREASING and creep is None:
        yield Problem("creep", say("Cases A and C are judged on creep. Give its two readings."))


def check_nominal_force(nominal_force: float | None, forces: list[float]) -> Iterator[Problem]:
    if nominal_force is not None and not within(max(forces), MAX_OVERLOAD * nominal_force):
        yield Problem("nominal_force", say("The top step is far above the nominal force. Check the unit."))


def check_temperature(temperature: Temperature) -> Iterator[Problem]:
    if temperature.max < temperature.min:
        yield Problem("temperature.max", say("The highest temperature is below the lowest."))
    elif temperature.coefficient_pct_per_k is None and not within(temperature.span, 1):
        yield Problem(
            "temperature.coefficient_pct_per_k",
            say("The temperature changed by more than 1 K. Give the temperature coefficient."),
        )


SETUP_CHECKS: tuple[Check, ...] = (check_forces, check_interpolation, check_machine_steps, check_cmc_steps)
CHECKS: tuple[Check, ...] = (
    *SETUP_CHECKS,
    check_nominal_force,
    check_layout,
    check_cycles,
    check_creep,
    check_temperature,
)
