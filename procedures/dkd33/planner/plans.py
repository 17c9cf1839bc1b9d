"""This module plans sequences A to D for an instrument from the laboratory's records. It stores nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from apriori.floor import floor
from apriori.services.samples import checked_steps
from apriori.sources.expectation import Basis, expectation
from apriori.sources.ranking import Candidate, ranking
from calibrations.models import Amplifier, Calibration, Directions, Instrument, Machine, Run
from calibrations.services.runs import unsuitable
from calibrations.setup import setup_of
from forcemath import InvalidDocument
from forcemath.planner.plan import Plan, plan
from forcemath.rounding import plain
from laboratory.errors import invalid, problem_messages
from procedures.cycles.readings import blank


@dataclass(frozen=True)
class Question:
    instrument: Instrument
    machine: Machine
    direction: str
    forces: list[float]
    force_unit: str
    reading_unit: str
    resolution: float
    model: str
    target_pct: float
    degree: int | None = None
    evaluation: str | None = None
    amplifier: Amplifier | None = None
    expected: Mapping[str, Any] = field(default_factory=dict)
    timing: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Answer:
    plan: Plan
    sources: dict[str, Candidate]
    rests_on: list[Basis]


def make_plan(question: Question) -> Answer:
    """Predict W and machine time of each sequence, or raise `ValidationError` for a bad question."""
    run = _run(question)
    if problems := [(name.removeprefix("readings."), text) for name, text in unsuitable(run)]:
        raise invalid(problems)
    setup = {name: value for name, value in setup_of(run).own_document(run).items() if name != "temperature"}
    # Section 5 asks for a third preload if the last direction of load is unknown.
    both = question.instrument.type.directions == Directions.BOTH
    timing = {"preloads": 3 if both else 2, **question.timing}
    try:
        plan(setup, dict(question.expected), question.target_pct, timing)  # Refuses bad input.
        rests_on = expectation(run, {k: v for k, v in question.expected.items() if v is not None})
        sources = _best_sources(run, rests_on)
        setup["apriori"] = {name: each.source.value for name, each in sources.items()}
        expected = {each.quantity: each.value for each in rests_on}
        floor_of = partial(floor, direction=question.direction)
        return Answer(plan(setup, expected, question.target_pct, timing, floor_of), sources, rests_on)
    except InvalidDocument as error:
        problems = [(setup_of(run).run_field(name), text) for name, text in problem_messages(error.problems)]
        problems = [(name.removeprefix("method.").removeprefix("readings."), text) for name, text in problems]
        raise invalid(dict.fromkeys(problems)) from None


def _run(question: Question) -> Run:
    method = {"sequence": "A", "model": question.model, "degree": question.degree}
    return Run(
        calibration=Calibration(instrument=question.instrument, amplifier=question.amplifier),
        machine=question.machine,
        direction=question.direction,
        force_unit=question.force_unit,
        reading_unit=question.reading_unit,
        resolution=question.resolution,
        method=method | {"evaluation": question.evaluation},
        readings=blank("A", [plain(force) for force in checked_steps(question.forces)]),
    )


def _best_sources(run: Run, rests_on: list[Basis]) -> dict[str, Candidate]:
    """Return each characteristic's best source, as the first sequence that needs it would choose it."""
    best: dict[str, Candidate] = {}
    for sequence in ("B", "C", "D"):
        run.method = run.method | {"sequence": sequence}
        run.readings = blank(sequence, run.readings["forces"])
        for choice in ranking(run, rests_on).choices:
            for candidate in (each for each in choice.candidates if each.best):
                best.setdefault(choice.characteristic, candidate)
    return best
