"""This module compares sequences A to D, and chooses the quickest that meets a target uncertainty."""

from collections.abc import Callable
from typing import Any

from pydantic import Field
from typing_extensions import TypedDict

from forcemath.cycles import Forces
from forcemath.dkd33.apriori import Apriori
from forcemath.dkd33.sequences import SEQUENCES, SequenceName
from forcemath.messages import Finding, finding, say
from forcemath.planner.prediction import Prediction, predict
from forcemath.planner.timing import MachineTime, Timing, machine_time
from forcemath.problems import InvalidDocument, Problem
from forcemath.rounding import within
from forcemath.schema import PositivePerStep, Schema, check_length, per_step
from forcemath.steps import column
from forcemath.validation import validate

FloorOf = Callable[[dict[str, Any]], dict[str, list[float]]]


class Goal(Schema):
    """A goal holds the force steps, the target W in per cent and the times that a plan is made for."""

    forces: Forces
    apriori: Apriori | None = None
    target_pct: PositivePerStep | None = None
    timing: Timing = Field(default_factory=Timing)


class PlannedSequence(TypedDict):
    sequence: SequenceName
    time: MachineTime
    prediction: Prediction | None
    """Null if the sequence cannot be used; `findings` then say why."""
    meets_target: bool | None
    """Null without a target or a prediction, or if it is met only by unknown or doubted components."""
    findings: list[Finding]


class Plan(TypedDict):
    sequences: list[PlannedSequence]
    cheapest: SequenceName | None
    timing: dict[str, float]


def plan(
    setup: dict[str, Any],
    expected: dict[str, Any] | None = None,
    target_pct: float | list[float] | None = None,
    timing: dict[str, Any] | None = None,
    floor_of: FloorOf = lambda _document: {},
) -> Plan:
    """Predict each sequence's W and machine time, and choose the quickest that meets the target.

    `setup` is a run's document, less sequence and readings, with every a priori value to be had.
    `floor_of` gives the fields of the floor that the full calibrations behind its a priori values set.
    """
    given = {name: setup[name] for name in ("forces", "apriori") if name in setup}
    goal = validate(Goal, given | {"target_pct": target_pct, "timing": timing or {}}, [_check_target])
    # Sequence A needs nothing that the others do not, so what it refuses is wrong with the set-up itself.
    full = _predict("A", setup, expected, floor_of)
    sequences = [_planned_sequence("A", goal, full, [])]
    reduced: tuple[SequenceName, ...] = ("B", "C", "D")
    for name in reduced:
        try:
            prediction = _predict(name, setup, expected, floor_of)
        except InvalidDocument as refusal:
            reasons = [finding("not_possible", "note", each.field, each.message) for each in refusal.problems]
            sequences.append(_planned_sequence(name, goal, None, reasons))
        else:
            sequences.append(_planned_sequence(name, goal, prediction, _apriori_findings(prediction, full)))
    fit = [each for each in sequences if each["meets_target"]]
    cheapest = min(fit, key=lambda each: each["time"]["total_seconds"])["sequence"] if fit else None
    return {"sequences": sequences, "cheapest": cheapest, "timing": goal.timing.model_dump()}


def _check_target(target_pct: float | list[float] | None, forces: list[float]) -> list[Problem]:
    return list(check_length("target_pct", target_pct, forces))


def _predict(
    name: SequenceName, setup: dict[str, Any], expected: dict[str, Any] | None, floor_of: FloorOf
) -> Prediction:
    known = setup.get("apriori") or {}
    apriori = {each: known[each] for each in SEQUENCES[name].apriori if each in known}
    document = setup | {"sequence": name, "apriori": apriori, "cycles": None}
    return predict(document | floor_of(document), expected)


def _planned_sequence(
    name: SequenceName, goal: Goal, prediction: Prediction | None, findings: list[Finding]
) -> PlannedSequence:
    meets = _meets_target(prediction, goal) if prediction else None
    doubted = any(each["severity"] == "warning" for each in findings)
    return {
        "sequence": name,
        "time": machine_time(name, len(goal.forces), goal.timing),
        "prediction": prediction,
        "meets_target": None if meets and doubted else meets,
        "findings": findings,
    }


def _meets_target(prediction: Prediction, goal: Goal) -> bool | None:
    """Tell whether W meets the target. Return None without one, or if unknown components may spoil it."""
    if goal.target_pct is None:
        return None
    targets = per_step(goal.target_pct, len(goal.forces))
    if not all(map(within, column(prediction, "expanded_pct"), targets)):
        return False
    return None if prediction["unknown"] else True


def _apriori_findings(prediction: Prediction, full: Prediction) -> list[Finding]:
    """Warn of an a priori value below what sequence A is expected to measure (DKD-R 3-3, section 1)."""
    pairs = list(zip(full["steps"], prediction["steps"], strict=True))
    # Sequence D's smaller share of hysteresis comes from its restricted use, not from its a priori value.
    names = SEQUENCES[prediction["sequence"]].apriori
    comparable = [
        name for name in names if name != "hysteresis" or prediction["evaluation"] == full["evaluation"]
    ]
    message = say(
        "This a priori value is smaller than what sequence A is expected to measure. "
        "A reduced sequence may not claim less than a full one (section 1)."
    )
    return [
        finding("apriori_below_expected", "warning", f"apriori.{name}", message)
        for name in comparable
        if not all(within(a["components_pct"][name], b["components_pct"][name]) for a, b in pairs)
    ]
