"""The choice of method by a document's `procedure`."""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from forcemath.messages import say
from forcemath.problems import refusal

# The module with each one's `evaluate`. It is imported on first use: some load much of SciPy.
PROCEDURES = {
    "dkd-r-3-3": "forcemath.dkd33.evaluation",
    "iso-376": "forcemath.iso376.evaluation",
    "iso-7500-1": "forcemath.iso7500.evaluation",
    "sinusoidal": "forcemath.sinusoidal.evaluation",
    "in-use": "forcemath.in_use.evaluation",
    "deadweight": "forcemath.machines.deadweight",
    "machine-budget": "forcemath.machines.budget",
    "machine-cmc": "forcemath.machines.cmc",
    "machine-comparison": "forcemath.machines.comparison",
    "type-sample": "forcemath.type_sample.evaluation",
}


def evaluate(document: Any) -> dict[str, Any]:
    """Evaluate a document, or raise `InvalidDocument` with all of its problems."""
    if not isinstance(document, dict):
        raise refusal("", say("A document is a JSON object with a field named procedure."))
    procedure = document.get("procedure")
    if not isinstance(procedure, str) or procedure not in PROCEDURES:
        choices = ", ".join(PROCEDURES)
        raise refusal("procedure", say("Choose one of: {choices}.", choices=choices))
    return dict(_module(procedure).evaluate(document))


@cache
def _module(procedure: str) -> ModuleType:
    return import_module(PROCEDURES[procedure])
