"""This module computes the figures of an ISO 7500-1 run while it is being typed."""

from contextlib import suppress
from typing import Any

import numpy as np

from forcemath.force_standard import Standard
from forcemath.iso7500.comparison import Comparator, Compared
from forcemath.iso7500.document import Pairs
from forcemath.iso7500.evaluation import evaluate
from forcemath.iso7500.suspects import suspects
from forcemath.messages import Finding, finding
from forcemath.problems import InvalidDocument, Problem
from forcemath.schema import PerStep


def preview(data: dict[str, Any]) -> tuple[dict[str, PerStep], list[Finding]]:
    """Return columns by field, with NaN for what is not known yet, and the cells that look like a slip."""
    standards = [Standard.model_validate(each) for each in data["standards"]]
    comparator = Comparator(data["forces"], standards, data["mode"])
    columns = {"target": comparator.targets}
    slips: list[Problem] = []
    both_ways: list[tuple[Compared, Compared | None]] = []
    for index, series in enumerate(data["series"]):
        for field, given in ((f"series.{index}", series), (f"series.{index}.down", series.get("down"))):
            if given is None:
                continue
            pairs = Pairs.model_construct(indicated=given["indicated"], readings=given["readings"])
            with np.errstate(all="ignore"):
                compared = comparator.compare(pairs, series["zero"])
                columns |= {f"{field}.readings": compared.reference, f"{field}.indicated": compared.error_pct}
            # The standard's readings cannot be judged without its zeros, but the machine's can.
            found = comparator.slips(field, compared)
            slips += (each for each in found if None not in series["zero"] or ".indicated." in each.field)
            if given is series:
                both_ways.append((compared, None))
            else:
                up = both_ways[-1][0]
                both_ways[-1] = (up, compared)
                columns["hysteresis_pct"] = compared.error_pct - up.error_pct
    rising = [up.error_pct for up, _down in both_ways]
    with np.errstate(all="ignore"):
        columns |= {"error_pct": np.mean(rising, axis=0), "repeatability_pct": np.ptp(rising, axis=0)}
    with suppress(InvalidDocument):
        columns["expanded_pct"] = np.array([step["expanded_pct"] for step in evaluate(data)["steps"]])
    far_off = [finding("far_from_step", "warning", each.field, each.message) for each in slips]
    # The resolution may be missing, or be listed for the steps as they were before a change.
    resolution = np.resize(np.array(data.get("resolution"), dtype=float), len(comparator.forces))
    refused = {each.field for each in slips}
    return columns, far_off + suspects(comparator, both_ways, np.nan_to_num(resolution), refused)
