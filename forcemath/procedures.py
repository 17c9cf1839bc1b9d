"""The choice of method by a document's `procedure`."""

from collections.abc import Callable, Mapping
from typing import Any

from forcemath.dkd33 import evaluation as dkd33
from forcemath.messages import say
from forcemath.problems import InvalidDocument, Problem
from forcemath.type_sample import evaluation as type_sample

PROCEDURES: dict[str, Callable[[dict[str, Any]], Mapping[str, Any]]] = {
    "dkd-r-3-3": dkd33.evaluate,
    "type-sample": type_sample.evaluate,
}


def evaluate(document: Any) -> dict[str, Any]:
    """Evaluate a document, or raise `InvalidDocument` with all of its problems."""
    if not isinstance(document, dict):
        raise InvalidDocument([Problem("", say("A document is a JSON object with a field named procedure."))])
    procedure = document.get("procedure")
    if not isinstance(procedure, str) or procedure not in PROCEDURES:
        choices = ", ".join(PROCEDURES)
        raise InvalidDocument([Problem("procedure", say("Choose one of: {choices}.", choices=choices))])
    return dict(PROCEDURES[procedure](document))
