"""This module lists the procedures, and evaluates a document by the one that it names.

A procedure needs one line in `PROCEDURES`. It gains a further ability by a module in its own folder:

- `monte_carlo.py` with `step_inputs`, so that its budgets can be checked by Monte Carlo;
- `in_use.py` with `study_fields`, so that a study of the uncertainty in use can start from its result.
"""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from forcemath.messages import say
from forcemath.problems import refusal

# The module with each procedure's `evaluate`. It is imported on first use, to keep the start quick.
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
    return dict(import_module(PROCEDURES[procedure]).evaluate(document))


def optional_functions(module: str, function: str) -> dict[str, Callable[..., Any]]:
    """Return `function` of `module` by procedure, for each procedure whose folder has such a module."""
    paths = {name: f"{path.rpartition('.')[0]}.{module}" for name, path in PROCEDURES.items()}
    return {name: getattr(import_module(path), function) for name, path in paths.items() if find_spec(path)}
