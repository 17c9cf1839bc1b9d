"""The finding that every static procedure makes where the laboratory's CMC is stated."""

from collections.abc import Iterator, Sequence

from forcemath.messages import Finding, finding, say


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
