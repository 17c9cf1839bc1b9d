"""This module reports on two of our rulings: a straight line's deviation, and a reduced run's floor."""

from collections.abc import Iterator

import numpy as np

from forcemath.dkd33.analysis import Analysis
from forcemath.dkd33.budget import is_high_quality
from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.result import Dkd33Step
from forcemath.messages import Finding, finding, say
from forcemath.rounding import within
from forcemath.rulings import FIRST_EDITION
from forcemath.schema import per_step


def ruling_findings(document: Dkd33Document, analysis: Analysis, steps: list[Dkd33Step]) -> Iterator[Finding]:
    """Yield the findings on DKD-R 3-3, section 7.2.3 and on the floor, by the document's edition."""
    if document.reference_standard:
        message = say("A transfer or reference standard needs the uncertainty of ISO 376 (section 7.2.3).")
        yield finding("reference_standard", "warning", "reference_standard", message)
    if document.rulings == FIRST_EDITION:
        yield from _first_edition_findings(document, analysis)
    else:
        yield from _straight_line_findings(document, analysis)
        yield from _floor_findings(document, steps)


def _first_edition_findings(document: Dkd33Document, analysis: Analysis) -> Iterator[Finding]:
    deviations, standards = np.abs(analysis.fit_deviation_pct).tolist(), analysis.standard_pct.tolist()
    is_line = document.sequence == "A" and document.degree == 1 and not document.reference_standard
    if is_line and all(map(within, deviations, standards)):
        message = say(
            "No step deviates from the straight line by more than its standard uncertainty. "
            "For a device of this quality, section 7.2.3 asks for the uncertainty of ISO 376."
        )
        yield finding("high_quality_device", "warning", "degree", message)
    for field in ("fit_in_budget", "floor_pct"):
        if getattr(document, field):
            message = say(
                "Edition 1 of the rulings does not know {field}, so it is not applied.", field=field
            )
            yield finding("not_in_edition", "warning", field, message)


def _straight_line_findings(document: Dkd33Document, analysis: Analysis) -> Iterator[Finding]:
    if not document.states_straight_line:
        if document.fit_in_budget not in (None, document.degree in (2, 3)):
            message = say(
                "Only a transmission coefficient with a straight line leaves a choice about the "
                "regression deviation in W, so the choice is not applied."
            )
            yield finding("fit_choice_not_used", "warning", "fit_in_budget", message)
    elif is_high_quality(document, analysis.rows, analysis.fit_deviation_pct):
        if document.fit_in_budget is False:
            message = say(
                "W leaves out the deviation from the straight line, though section 7.2.3 asks for the "
                "uncertainty of ISO 376 for a device of this quality."
            )
            yield finding("fit_left_out", "departure", "fit_in_budget", message)
        else:
            message = say(
                "For a device of this quality, section 7.2.3 asks for the uncertainty of ISO 376. "
                "W therefore contains the deviation from the straight line."
            )
            yield finding("high_quality_device", "note", "degree", message)


def _floor_findings(document: Dkd33Document, steps: list[Dkd33Step]) -> Iterator[Finding]:
    if count := sum(step["raised_to"] == "floor" for step in steps):
        message = say(
            "At {count} of {steps} steps the calculated uncertainty is below that of the full calibrations "
            "behind the a priori values, so theirs is stated (section 1).",
            count=count,
            steps=len(steps),
        )
        yield finding("raised_to_floor", "note", "floor_pct", message)
    pairs = zip(per_step(document.floor_pct, len(steps)).tolist(), steps, strict=True)
    if count := sum(not within(floor, step["expanded_pct"]) for floor, step in pairs):
        message = say(
            "At {count} of {steps} steps the stated uncertainty is below that of the full calibrations "
            "behind the a priori values (section 1). The quality manager’s justification: {justification}",
            count=count,
            steps=len(steps),
            justification=document.floor_declined.strip(),
        )
        yield finding("floor_declined", "note", "floor_declined", message)
