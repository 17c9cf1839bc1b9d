"""What the laboratory's records say about a run.

That knowledge comes from issued certificates, so the app that holds it lies above this one. It puts its
answers here when it starts, and the services below it ask without importing it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from calibrations.models import Run
from forcemath.messages import Finding


@dataclass
class Knowledge:
    refusals: Callable[[Run], dict[str, str]]
    """By characteristic, why an a priori value that names a record may not be used in this run."""
    doubts: Callable[[Run], list[Finding]]
    """What speaks against a value that may be used, for the reviewer."""
    history: Callable[[Run], dict[str, Any]]
    """The fields of the run's document that come from the instrument's earlier calibrations."""
    last_run: Callable[[Run], tuple[str, dict[str, Any]] | None]
    """The number of the instrument's last certificate in the run's direction, and its result."""
    floor: Callable[[dict[str, Any], str], dict[str, list[float]]]
    """For a document and a direction, the fields of the floor that its a priori values bring."""
    static_calibration: Callable[[Run, float], dict[str, Any] | None]
    """The instrument's static sensitivity near a force in N, as a sinusoidal document takes it."""


_provided: list[Knowledge] = []


def provide(knowledge: Knowledge) -> None:
    _provided[:] = [knowledge]


def refusals(run: Run) -> dict[str, str]:
    return _provided[0].refusals(run) if cited_records(run.method) else {}


def doubts(run: Run) -> list[Finding]:
    return _provided[0].doubts(run)


def history(run: Run) -> dict[str, Any]:
    return _provided[0].history(run)


def last_run(run: Run) -> tuple[str, dict[str, Any]] | None:
    return _provided[0].last_run(run)


def floor(document: dict[str, Any], direction: str) -> dict[str, list[float]]:
    return _provided[0].floor(document, direction) if cited_records(document) else {}


def cited_records(method: dict[str, Any]) -> list[str]:
    """Return the stored records that the a priori values of a method or document come from."""
    return sorted({value["record"] for value in method.get("apriori", {}).values() if "record" in value})


def static_calibration(run: Run, force: float) -> dict[str, Any] | None:
    return _provided[0].static_calibration(run, force)


def fits(value: dict[str, Any], steps: int) -> bool:
    """A value from a record that has figures for other steps is dropped, and chosen again."""
    return "record" not in value or all(
        len(each) == steps for each in value.values() if isinstance(each, list)
    )
