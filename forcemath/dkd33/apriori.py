"""This module gives a priori values for what a reduced sequence does not measure (DKD-R 3-3, 7.3)."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.rounding import within
from forcemath.schema import NonNegativePerStep, PerStep, Positive, PositivePerStep, Schema, Text, per_step
from forcemath.uncertainty import U_SHAPED

Source = Literal[
    "type_sample", "previous_calibration", "datasheet_2638", "datasheet_limit", "datasheet_typical"
]
GivenAs = Literal["standard_uncertainty", "span", "legacy_span"]

FACTORS: dict[Source, float] = {
    "previous_calibration": 2.0,
    "datasheet_2638": 2.0,
    "datasheet_limit": 3.0,
    "datasheet_typical": 5.0,
}

# A span b of three values gives at most b/3 for their mean (EURAMET cg-4, Table 6.1).
# The 2007 edition took half the span as U-shaped (Table 10, Note 3).
REPRODUCIBILITY_DIVISORS: dict[GivenAs, float] = {
    "standard_uncertainty": 1.0,
    "span": 3.0,
    "legacy_span": 2 * U_SHAPED,
}


class AprioriValue(Schema):
    source: Source
    value_pct: NonNegativePerStep = Field(description="Before its factor: one number, or one per step.")
    full_scale: Positive | None = Field(None, description="The force that the value refers to, if any.")
    specimens: Annotated[int, Field(ge=3, le=1_000_000)] | None = Field(None, description="Of a type sample.")
    factor_included: bool = Field(False, description="A type sample's limit that already contains t.")
    factor: Annotated[float, Field(ge=1, le=100)] | None = Field(None, description="In place of Table 10's.")
    factor_reference: Text = Field("", description="The laboratory's procedure for a smaller factor.")
    reference: Text = Field("", description="The document that the value comes from, for the certificate.")
    record: Annotated[str, Field(max_length=100)] = Field(
        "", description="The caller's own name for the stored record behind the value. It changes nothing."
    )
    machine_expanded_pct: PositivePerStep | None = Field(
        None, description="W of the machine that a previous calibration was made on (footnote 10)."
    )


class AprioriReproducibility(AprioriValue):
    given_as: GivenAs


class Apriori(Schema):
    reproducibility: AprioriReproducibility | None = None
    repeatability: AprioriValue | None = Field(None, description="Given as b′.")
    hysteresis: AprioriValue | None = Field(None, description="Given as ν.")


def t_factor(specimens: int) -> float:
    """Return Student's two-sided 95 % factor, or 2 above 50 specimens (DKD-R 3-3, Table 10, footnote 9)."""
    from scipy.special import stdtrit  # Slow to import, and only type samples need it.

    return 2.0 if specimens > 50 else float(stdtrit(specimens - 1, 0.975))


def table_factor(value: AprioriValue) -> float:
    """Return the factor of DKD-R 3-3, Table 10 for a value's source, or 1 if the value contains it."""
    if value.source != "type_sample":
        return FACTORS[value.source]
    return 1.0 if value.factor_included or value.specimens is None else t_factor(value.specimens)


def applied_factor(value: AprioriValue) -> float:
    """Return the laboratory's own factor for an a priori value, or else that of DKD-R 3-3, Table 10."""
    return value.factor or table_factor(value)


def is_below_table(value: AprioriValue) -> bool:
    """Tell whether the applied factor is below that of DKD-R 3-3, Table 10.

    t as the guideline prints it counts as no smaller: 4.3 in Table 10, three decimals in Table 12.
    """
    table = table_factor(value)
    printed = round(table, 1 if value.specimens == 3 else 3)
    return not within(min(table, printed), applied_factor(value))


def of_reading_pct(value: AprioriValue, forces: PerStep) -> PerStep:
    """Return the value times its factor, in per cent of each force (DKD-R 3-3, Table 10, Note 1)."""
    values = per_step(value.value_pct, len(forces)) * applied_factor(value)
    return values if value.full_scale is None else values * value.full_scale / forces


def check_machine(field: str, value: AprioriValue) -> Iterator[Problem]:
    if value.machine_expanded_pct is not None and value.source != "previous_calibration":
        yield Problem(
            f"{field}.machine_expanded_pct", say("Only a previous calibration can come from another machine.")
        )


def check_factor(field: str, value: AprioriValue) -> Iterator[Problem]:
    """Require what a source's factor depends on, and a reference for a factor below that of Table 10."""
    if value.source == "type_sample":
        if value.specimens is None and not value.factor_included:
            yield Problem(f"{field}.specimens", say("Give the number of specimens: it sets the t factor."))
    else:
        if value.specimens is not None:
            yield Problem(f"{field}.specimens", say("Only a type sample has a number of specimens."))
        if value.factor_included:
            yield Problem(
                f"{field}.factor_included", say("Only a type sample's limit can already contain its factor.")
            )
    if value.factor is None:
        return
    if value.factor_included:
        yield Problem(f"{field}.factor", say("A value that already contains its factor takes no second one."))
    elif is_below_table(value) and not value.factor_reference.strip():
        yield Problem(
            f"{field}.factor_reference",
            say(
                "A factor below the {factor} of Table 10 needs a reference to the laboratory's procedure.",
                factor=round(table_factor(value), 4),
            ),
        )
