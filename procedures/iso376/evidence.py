"""This module reads an ISO 376 result as a priori knowledge, like sequence A, whose series it has."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from apriori.evidence import Evidence
from forcemath.iso376.earlier import as_sequence_a, history_entry
from procedures.cycles.evidence import FROM_SEQUENCE


def _on_sequence_a(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda result, *others: function(as_sequence_a(result), *others)


EVIDENCE = replace(
    Evidence(**{name: _on_sequence_a(function) for name, function in vars(FROM_SEQUENCE).items()}),
    history_entry=history_entry,
)
