"""This module defines and checks a type sample: one characteristic of specimens at the same steps."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.cycles import Forces, check_forces
from forcemath.dkd33.sequences import Characteristic
from forcemath.messages import say
from forcemath.problems import Problem, missing
from forcemath.rulings import Document
from forcemath.schema import MAX_STEPS, NonNegative, Positive, Schema, Text, check_length
from forcemath.units import ForceUnit
from forcemath.validation import Check

FEWEST_SPECIMENS = 3


class SampleSpecimen(Schema):
    serial: Annotated[str, Field(min_length=1, max_length=200)]
    values_pct: Annotated[list[NonNegative | None], Field(max_length=MAX_STEPS)] = Field(
        description="w_rot of equation 17, b′ or ν at each step. Only ν may be null, at the top step."
    )
    batch: Annotated[str, Field(max_length=200)] = ""
    resolution: Positive | None = Field(None, description="r of its calibration, in `force_unit`.")


class TypeSampleDocument(Document):
    procedure: Literal["type-sample"]
    note: Text = Field("", description="Free text, such as the origin of the values.")
    characteristic: Characteristic = "reproducibility"
    force_unit: ForceUnit
    forces: Forces
    specimens: Annotated[list[SampleSpecimen], Field(max_length=1000)]


def folded(name: str) -> str:
    """Return a serial or batch without spaces and capitals, for comparing. Leading zeros stay."""
    return "".join(name.split()).casefold()


def check_count(specimens: list[SampleSpecimen]) -> Iterator[Problem]:
    if len(specimens) < FEWEST_SPECIMENS:
        yield Problem(
            "specimens",
            say("A type sample needs at least 3 specimens (Table 10), not {count}.", count=len(specimens)),
        )


def check_serials(specimens: list[SampleSpecimen]) -> Iterator[Problem]:
    seen = set()
    for index, specimen in enumerate(specimens):
        field, serial = f"specimens.{index}.serial", folded(specimen.serial)
        if not serial:
            yield missing(field)
        elif serial in seen:
            yield Problem(
                field,
                say(
                    "The serial number {serial} is given twice. An instrument counts once, however often "
                    "it was calibrated.",
                    serial=specimen.serial,
                ),
            )
        seen.add(serial)


def check_values(
    characteristic: Characteristic, specimens: list[SampleSpecimen], forces: list[float]
) -> Iterator[Problem]:
    """Require a value of each specimen at each step. Only ν may be missing, at the top step."""
    needed = len(forces) - (characteristic == "hysteresis")
    for index, specimen in enumerate(specimens):
        field = f"specimens.{index}.values_pct"
        yield from check_length(field, specimen.values_pct, forces)
        for step, value in enumerate(specimen.values_pct[:needed]):
            if value is None:
                yield missing(f"{field}.{step}")


CHECKS: tuple[Check, ...] = (check_forces, check_count, check_serials, check_values)
