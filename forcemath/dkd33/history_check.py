"""This module compares a run with its history (DKD-R 3-3, 1, 5 and 7.3). The thresholds are ours."""

from collections.abc import Iterator
from math import copysign, hypot, sqrt

from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.history import EarlierCalibration, EarlierStep
from forcemath.dkd33.result import Dkd33Step, HistoryComparison
from forcemath.dkd33.sequences import HYSTERESIS_SHARE, SEQUENCES
from forcemath.messages import Finding, finding, say
from forcemath.rounding import about, shown_uncertainty, within
from forcemath.steps import converted, index_of
from forcemath.uncertainty import COVERAGE_FACTOR, RECTANGULAR
from forcemath.units import reading_factor

# Of the top deflection. Creep and room temperature move a sound zero by a tenth of a per cent or less.
ZERO_JUMP_PCT = 0.5
ZERO_JUMP_DIGITS = 2


def comparisons(document: Dkd33Document, steps: list[Dkd33Step]) -> list[HistoryComparison]:
    """Return the change of zero and of sensitivity since each earlier calibration, in per cent."""
    return [_compare_with_earlier(document, steps, earlier) for earlier in document.history]


def history_findings(document: Dkd33Document, steps: list[Dkd33Step]) -> Iterator[Finding]:
    """Warn of a jump in zero or sensitivity, and of a reduced run that claims less than a full one."""
    latest_first = list(enumerate(comparisons(document, steps)))[::-1]
    yield from _zero_jump_findings(latest_first)
    yield from _sensitivity_jump_findings(latest_first, document.force_unit)
    yield from _smaller_than_full_findings(document, steps)


def _shared_steps(
    document: Dkd33Document, steps: list[Dkd33Step], earlier: EarlierCalibration
) -> list[tuple[Dkd33Step, EarlierStep]]:
    known = converted([step.force for step in earlier.steps], earlier.force_unit, document.force_unit)
    indices = [index_of(step["force"], known) for step in steps]
    return [(step, earlier.steps[at]) for step, at in zip(steps, indices, strict=True) if at is not None]


def _compare_with_earlier(
    document: Dkd33Document, steps: list[Dkd33Step], earlier: EarlierCalibration
) -> HistoryComparison:
    comparison: HistoryComparison = {
        "label": earlier.label,
        "date": earlier.date,
        "zero_change_pct": None,
        "zero_threshold_pct": None,
        "force": None,
        "sensitivity_change_pct": None,
        "sensitivity_threshold_pct": None,
    }
    scale = reading_factor(earlier.reading_unit, document.reading_unit)
    if scale is None:
        return comparison

    if document.zero_signal is not None and earlier.zero_signal is not None:
        top, top_then = steps[-1]["increasing"], scale * max((s.increasing for s in earlier.steps), key=abs)
        # Swapped leads turn the zero signal round together with the deflection.
        zero_then = earlier.zero_signal * copysign(scale, top * top_then)
        # The larger range, so that a partial one does not magnify the change.
        span = max(abs(top), abs(top_then))
        comparison["zero_change_pct"] = 100 * (document.zero_signal - zero_then) / span
        comparison["zero_threshold_pct"] = max(
            ZERO_JUMP_PCT, 100 * ZERO_JUMP_DIGITS * document.resolution / span
        )

    if shared := _shared_steps(document, steps, earlier):
        # The highest step is the best resolved, and non-linearity cancels at one and the same force.
        now, then = shared[-1]
        (force_then,) = converted([then.force], earlier.force_unit, document.force_unit)
        ratio = abs(now["increasing"] / now["force"]) / abs(scale * then.increasing / force_then)
        comparison["force"] = now["force"]
        comparison["sensitivity_change_pct"] = 100 * (ratio - 1)
        comparison["sensitivity_threshold_pct"] = hypot(now["expanded_pct"], then.expanded_pct)
    return comparison


def _zero_jump_findings(latest_first: list[tuple[int, HistoryComparison]]) -> Iterator[Finding]:
    for _, comparison in latest_first:
        change, threshold = comparison["zero_change_pct"], comparison["zero_threshold_pct"]
        if change is None or threshold is None:
            continue
        if not within(abs(change), threshold):
            message = say(
                "Since {label} the zero signal has moved by {change} % of the top deflection, more than "
                "{threshold} %. The transducer may have been overloaded (sections 5 and 7.3).",
                label=comparison["label"],
                change=about(change, 3),
                threshold=about(threshold, 3),
            )
            yield finding("zero_signal_jump", "warning", "zero_signal", message)
        return


def _sensitivity_jump_findings(
    latest_first: list[tuple[int, HistoryComparison]], unit: str
) -> Iterator[Finding]:
    for index, comparison in latest_first:
        change, threshold = comparison["sensitivity_change_pct"], comparison["sensitivity_threshold_pct"]
        if change is None or threshold is None or comparison["force"] is None:
            continue
        if not within(abs(change), threshold):
            message = say(
                "Since {label} the sensitivity at {force} {unit} has changed by {change} %, more than the "
                "{threshold} % that the two uncertainties explain (section 7.3).",
                label=comparison["label"],
                force=comparison["force"],
                unit=unit,
                change=about(change, 3),
                threshold=about(threshold, 3),
            )
            yield finding("sensitivity_jump", "warning", f"history.{index}", message)
        return
    if latest_first:
        message = say(
            "No earlier calibration shares a force step and the unit of the readings with this one, "
            "so the sensitivity was not compared."
        )
        yield finding("history_not_comparable", "note", "history", message)


def _smaller_than_full_findings(document: Dkd33Document, steps: list[Dkd33Step]) -> Iterator[Finding]:
    if not SEQUENCES[document.sequence].reduced:
        return
    for index, earlier in reversed(list(enumerate(document.history))):
        if not earlier.full or not (shared := _shared_steps(document, steps, earlier)):
            continue
        # As a certificate shows them: a difference in the third digit claims nothing.
        pairs = [
            (
                now["force"],
                float(shown_uncertainty(now["expanded_pct"], now["cmc_pct"])),
                float(shown_uncertainty(_comparable_expanded_pct(document, earlier, then))),
            )
            for now, then in shared
        ]
        if smaller := [(force, reduced, full) for force, reduced, full in pairs if reduced < full]:
            force, reduced, full = min(smaller, key=lambda pair: pair[1] / pair[2])
            message = say(
                "At {count} of {steps} shared steps this reduced sequence claims a smaller uncertainty than "
                "the full calibration {label} gives, such as {reduced} % against {full} % at {force} {unit}. "
                "Section 1 rules that out in principle.",
                count=len(smaller),
                steps=len(shared),
                label=earlier.label,
                reduced=reduced,
                full=full,
                force=force,
                unit=document.force_unit,
            )
            yield finding("smaller_than_full_calibration", "warning", f"history.{index}", message)
        return


def _comparable_expanded_pct(
    document: Dkd33Document, earlier: EarlierCalibration, step: EarlierStep
) -> float:
    """Return the earlier W in per cent, with this run's share of ν. Its fit counts only beside a curve."""
    share, share_then = HYSTERESIS_SHARE[document.chosen_evaluation], HYSTERESIS_SHARE[earlier.evaluation]
    variance = (step.expanded_pct / COVERAGE_FACTOR) ** 2
    variance += (share**2 - share_then**2) * ((step.hysteresis_pct or 0.0) / RECTANGULAR) ** 2
    if document.degree not in (2, 3):
        variance -= step.fit_pct**2
    return COVERAGE_FACTOR * sqrt(max(variance, 0.0))
