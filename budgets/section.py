"""These classes are the parts that a report is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from django_stubs_ext import StrOrPromise

from calibrations.verdict import Verdict
from laboratory.tabular import Table

Fact = tuple[StrOrPromise, Any, str]
"""A label, a figure or a text, and a unit."""


@dataclass(frozen=True)
class Section:
    """A section is one part of a result. The page, the PDF and the DCC each draw it in their own way."""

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


@dataclass(frozen=True)
class Outcome:
    """An outcome sums up a run in one line, for the certificate's first page."""

    label: StrOrPromise
    """The name of the figure that says most: the sensitivity, or the largest error."""
    symbol: str
    figure: str
    verdict: Verdict
    wording: StrOrPromise
    """The verdict in words, which name the class where there is one."""
    details: Sequence[StrOrPromise] = ()
    terms: Sequence[StrOrPromise] = ()
    """Sentences with the tolerance and rule of the verdict, and with what limits the result's use."""


class ReportSummary(Protocol):
    """Every report offers these members, whether or not its procedure has steps."""

    @property
    def result(self) -> Any: ...

    def summary(self) -> list[Fact]: ...

    def main_tables(self) -> list[Table]: ...
