"""The parts that a report is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from django_stubs_ext import StrOrPromise

from laboratory.tabular import Table

Fact = tuple[StrOrPromise, Any, str]
"""A label, a figure or a text, and a unit."""


@dataclass(frozen=True)
class Section:
    """One part of a result. The page, the PDF and the DCC each draw it in their own way."""

    key: str
    title: StrOrPromise
    facts: Sequence[Fact] = ()
    equations: Sequence[dict[str, Any]] = ()
    table: Table | None = None
    chart: str = ""
    notes: Sequence[StrOrPromise] = ()
    folded: bool = False
    by_step: bool = False
    """The table has a row for each step, which leads to that step's budget."""
    symbols_only: bool = False

    @property
    def all_facts(self) -> list[Fact]:
        terms = (term for equation in self.equations for term in equation["terms"])
        return [*self.facts, *((term["name"], term["value"], "") for term in terms)]


class Summarised(Protocol):
    """What the report of any procedure offers, with or without steps."""

    @property
    def result(self) -> Any: ...

    def summary(self) -> list[Fact]: ...

    def main_tables(self) -> list[Table]: ...
