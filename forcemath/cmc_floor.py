"""The laboratory's CMC in a static procedure: its check, and the finding where it is stated."""

from collections.abc import Iterator, Sequence

from forcemath.messages import Finding, finding, say
from forcemath.problems import Problem
from forcemath.schema import OneOrEach, check_length


def check_cmc_steps(cmc_pct: OneOrEach, forces: list[float]) -> Iterator[Problem]:
    return check_length("cmc_pct", cmc_pct, forces)


def raised_to_cmc(raised: Sequence[bool]) -> Iterator[Finding]:
    """`raised` has an entry for each step."""
    if any(raised):
        message = say(
            "At {count} of {steps} steps the calculated uncertainty is below the laboratory's CMC, "
            "so the CMC is stated.",
            count=sum(raised),
            steps=len(raised),
        )
        yield finding("raised_to_cmc", "note", "cmc_pct", message)
