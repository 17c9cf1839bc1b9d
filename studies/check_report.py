"""This module turns a Monte Carlo check's result into figures and words."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from budgets.section import Fact
from laboratory.tabular import Column, Table, digits, entered, fixed, measured
from laboratory.wording import shown
from studies.models import MonteCarloCheck

VERDICTS = {"holds": _("Holds"), "conservative": _("On the safe side"), "too_narrow": _("Too narrow")}
SENTENCES = {
    "holds": _("k = 2 holds: the interval covers {covered} % of the trials."),
    "conservative": _(
        "k = 2 is on the safe side: it covers {covered} % of the trials, and k = {factor} would do."
    ),
    "too_narrow": _("k = 2 is too narrow: it covers {covered} % of the trials, and k = {factor} is needed."),
}
SHORT = _(
    "The stated interval falls short: it covers only {stated} % of the trials, not 95 %. "
    "It is narrower than twice the standard uncertainty, which covers {covered} %."
)
# A coverage below this no longer rounds to 95 %.
LEAST_COVERED_PCT = 94.5


def falls_short(step: dict[str, Any]) -> bool:
    """Tell whether the stated interval covers too few trials. ISO 376's fitted line may lie below k = 2."""
    return bool(step["stated_covered_pct"] < min(LEAST_COVERED_PCT, step["covered_pct"] - 0.1))


class CheckReport:
    """This report describes one step of a check in full: the one asked for, or the one that fits worst."""

    def __init__(self, check: MonteCarloCheck, index: int | None = None) -> None:
        self.check = check
        self.steps: list[Any] = (check.result or {})["steps"]
        self.budget: Any = check.budget and check.budget.result
        self.unit = "%" if self.budget else (check.document or {})["force_unit"]
        self.index = max(range(len(self.steps)), key=self._misfit) if index is None else index
        self.step = self.steps[self.index]

    @property
    def sentence(self) -> str:
        figures = {
            "covered": fixed(self.step["covered_pct"], 1),
            "factor": fixed(self.step["coverage_factor"], 2),
            "stated": fixed(self.step["stated_covered_pct"], 1),
        }
        return str(SHORT if falls_short(self.step) else SENTENCES[self.step["verdict"]]).format(**figures)

    @property
    def warns(self) -> bool:
        return self.step["verdict"] == "too_narrow" or falls_short(self.step)

    @property
    def place(self) -> str:
        return ", ".join(f"{column.cells[self.index]} {column.unit}" for column in self._places)

    def summary(self) -> list[Fact]:
        step = self.step
        return [
            (f"{_('Interval of the trials')}, 95 %", self._span(step["low"], step["high"]), self.unit),
            (_("Stated interval"), self._span(step["stated_low"], step["stated_high"]), self.unit),
            (_("Trials in the stated interval"), fixed(step["stated_covered_pct"], 1), "%"),
            (_("Standard deviation of the trials"), digits(step["standard"], 3), self.unit),
            (_("Standard uncertainty"), digits(step["propagated_standard"], 3), self.unit),
            (_("Trials"), f"{self.check.trials:,}".replace(",", "\N{NO-BREAK SPACE}"), ""),
            (_("Seed"), str(self.check.seed), ""),
        ]

    @cached_property
    def table(self) -> Table:
        steps = self.steps
        half_widths = [digits((step["high"] - step["low"]) / 2, 3) for step in steps]
        in_stated = [fixed(step["stated_covered_pct"], 1) for step in steps]
        columns = [
            *self._places,
            Column(_("Stated uncertainty"), "W", "%", [digits(step["stated_high"], 3) for step in steps]),
            Column(_("Half the interval of the trials"), "W_95", "%", half_widths),
            Column(_("Coverage factor"), "k_95", "", [fixed(step["coverage_factor"], 2) for step in steps]),
            Column(_("Covered by k = 2"), "p", "%", [fixed(step["covered_pct"], 1) for step in steps]),
            Column("k = 2", "", "", [VERDICTS[step["verdict"]] for step in steps]),
            Column(_("Trials in the stated interval"), "p", "%", in_stated),
        ]
        if any(map(falls_short, steps)):
            marks = [_("Falls short") if falls_short(step) else "" for step in steps]
            columns.append(Column(_("Stated interval"), "", "", marks))
        return Table(_("Monte Carlo check"), columns)

    @cached_property
    def _places(self) -> list[Column]:
        """Return the columns that identify a budget's steps: the force, or the mass and the frequency."""
        if not self.budget:
            return []
        steps = self.budget["steps"]
        known = (
            ("force", _("Force"), "F", self.budget.get("force_unit")),
            ("mass", _("Mass"), "m", "kg"),
            ("frequency", _("Frequency"), "f", "Hz"),
        )
        return [
            Column(label, symbol, unit, [entered(step[name]) for step in steps])
            for name, label, symbol, unit in known
            if name in steps[0]
        ]

    def _misfit(self, index: int) -> tuple[float, bool, float]:
        step = self.steps[index]
        missed = 100 - step["stated_covered_pct"] if falls_short(step) else 0
        return missed, step["verdict"] == "too_narrow", abs(step["coverage_factor"] - 1.96)

    def _span(self, low: float, high: float) -> str:
        place = digits((high - low) / 2, 3)
        return " … ".join(shown(measured(end, place).rounded) for end in (low, high))
