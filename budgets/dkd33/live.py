"""What the bench shows after each save: the figures so far, and what is wrong or suspect."""

from typing import Any

from calibrations.dkd33.document import document_of, run_field
from calibrations.dkd33.readings import taken
from calibrations.models import Run
from calibrations.services.bench import unread_problems
from forcemath.dkd33.preview import preview
from forcemath.dkd33.sequences import SEQUENCES
from laboratory.tabular import Figure, digits, fixed, uncertainty
from laboratory.wording import finding_text


def live_state(run: Run) -> dict[str, Any]:
    live: Any = preview(document_of(run))
    decimals = max((len(value.partition(".")[2]) for value in taken(run.readings).values()), default=0)
    zero_error = live["zero_error_pct"]
    figures: dict[str, Figure | None] = {
        "zero_error_pct": None if zero_error is None else digits(zero_error, 2)
    }
    for index, step in enumerate(live["steps"]):
        for series in SEQUENCES[run.method["sequence"]].series:
            field = f"readings.cycles.{series.cycle}.{series.direction}.{index}"
            figures[field] = fixed(step["deflections"][series.name], decimals)
        for key in ("repeatability_pct", "reproducibility_pct", "hysteresis_pct"):
            figures[f"{key}.{index}"] = fixed(step[key], 3)
        if step["expanded_pct"] is not None:
            figures[f"expanded_pct.{index}"] = uncertainty(step["expanded_pct"], step["cmc_pct"] or 0.0)
    return {
        "version": run.version,
        "figures": {key: str(figure) for key, figure in figures.items() if figure},
        "provisional": live["provisional"],
        "errors": dict(unread_problems(run)),
        "suspects": {run_field(each["field"]): finding_text(each) for each in live["suspects"]},
    }
