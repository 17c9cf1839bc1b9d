"""This module ranks the sources that apply to a run by the W that each would give."""

from dataclasses import dataclass
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from apriori.floor import floor
from apriori.sources.expectation import Basis, expectation
from apriori.sources.lookup import Source, sources
from apriori.sources.verification import doubts_about
from calibrations.models import Run
from calibrations.setup import setup_of
from forcemath import InvalidDocument
from forcemath.dkd33.earlier import GIVEN_AS
from forcemath.dkd33.findings import better_machine
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.planner.prediction import Prediction, predict
from laboratory.errors import Conflict
from laboratory.wording import finding_text, translated

Ranked = dict[tuple[int, ...], Prediction | None]


@dataclass(frozen=True)
class Candidate:
    source: Source
    prediction: Prediction | None
    """It assumes the best source of the other characteristic, and is None while the set-up is at fault."""
    best: bool
    chosen: bool
    warnings: list[str]


@dataclass(frozen=True)
class Choice:
    characteristic: str
    candidates: list[Candidate]
    refused: list[Source]

    @property
    def best(self) -> Source | None:
        return next((each.source for each in self.candidates if each.best), None)


@dataclass(frozen=True)
class Ranking:
    choices: list[Choice]
    rests_on: list[Basis]


def ranking(run: Run, rests_on: list[Basis] | None = None) -> Ranking:
    """Rank the run's sources for each characteristic. A typed value competes too, with an empty `record`."""
    rests_on = expectation(run) if rests_on is None else rests_on
    if (names := setup_of(run).apriori_needed(run)) is None:
        raise Conflict(_("Only DKD-R 3-3 takes a priori values."))
    current = run.method.get("apriori", {})
    found = [sources(run, name) for name in names]
    usable = [[each for each in listed if not each.refusal] for listed in found]
    for name, listed in zip(names, usable, strict=True):
        if name in current and "record" not in current[name]:
            listed.append(Source("", current[name].get("reference", ""), "", current[name]))

    doubts = [[doubts_about(run, each, listed) for each in listed] for listed in usable]
    document, expected = _setup(run), {each.quantity: each.value for each in rests_on}
    ranked: Ranked = {}
    for picks in product(*(range(len(listed) or 1) for listed in usable)):
        picked = zip(names, usable, picks, strict=True)
        values: dict[str, Any] = {name: listed[index].value for name, listed, index in picked if listed}
        ranked[picks] = _predict(document, expected, values, run.direction)

    def merit(picks: tuple[int, ...]) -> tuple[float, ...]:
        """Rank by W before the CMC and the floor are applied, which would make many sources look alike."""
        doubted = sum(bool(listed[i]) for listed, i in zip(doubts, picks, strict=True) if listed)
        prediction = ranked[picks]
        expanded = [step["calculated_expanded_pct"] for step in prediction["steps"]] if prediction else [0.0]
        return doubted, max(expanded), sum(expanded)

    best, choices = min(ranked, key=merit), []
    for place, name in enumerate(names):
        candidates = [
            Candidate(
                source,
                ranked[(*best[:place], index, *best[place + 1 :])],
                best=index == best[place],
                chosen=source.value == current.get(name),
                warnings=[
                    *map(translated, doubts[place][index].values()),
                    *_machine_warnings(document, name, source),
                ],
            )
            for index, source in enumerate(usable[place])
        ]
        choices.append(Choice(name, candidates, [each for each in found[place] if each.refusal]))
    return Ranking(choices, rests_on)


def _setup(run: Run) -> dict[str, Any]:
    document = setup_of(run).own_document(run)
    document.pop("floor_declined", None)  # Declining holds only for the present sources' floor.
    temperature = document["temperature"]
    # Temperature enters a prediction only once all that its component needs is there.
    is_complete = {"min", "max", "coefficient_pct_per_k"} <= temperature.keys()
    if not is_complete or temperature["max"] < temperature["min"]:
        del document["temperature"]
    return document


def _predict(
    document: dict[str, Any], expected: dict[str, Any], values: dict[str, Any], direction: str
) -> Prediction | None:
    lacking = [name for name in SEQUENCES[document["sequence"]].apriori if name not in values]
    zeros = {name: {"source": "datasheet_limit", "value_pct": 0.0, **GIVEN_AS[name]} for name in lacking}
    document = document | {"apriori": values | zeros}
    try:
        prediction = predict(document | floor(document, direction), expected)
    except InvalidDocument:
        return None
    prediction["unknown"] += lacking
    return prediction


def _machine_warnings(document: dict[str, Any], name: Any, source: Source) -> list[str]:
    if "machine_expanded_pct" not in document:
        return []
    own, forces, unit = (document[key] for key in ("machine_expanded_pct", "forces", "force_unit"))
    return [finding_text(each) for each in better_machine(name, source.apriori_value, own, forces, unit)]
