"""From deflections to the stated uncertainty of each step (sections 6, 7.1 and 7.2)."""

from dataclasses import dataclass, replace
from math import nan

import numpy as np
from numpy.polynomial.polynomial import polyval

from forcemath.dkd33 import budget
from forcemath.dkd33.document import Dkd33Document, Dkd33Setup
from forcemath.dkd33.estimates import Estimates, estimate
from forcemath.dkd33.sequences import SEQUENCES
from forcemath.regression import through_origin
from forcemath.schema import PerStep, per_step
from forcemath.uncertainty import COVERAGE_FACTOR


@dataclass(frozen=True)
class Analysis:
    forces: PerStep
    estimates: Estimates
    polynomial: PerStep | None
    fitted: PerStep
    fit_deviation_pct: PerStep
    rows: list[budget.Row]
    variances: dict[str, PerStep]
    cmc_pct: PerStep
    floor_pct: PerStep
    floor_without_fit_pct: PerStep
    straight_line: bool

    @property
    def components_pct(self) -> dict[str, PerStep]:
        return {name: np.sqrt(variance) for name, variance in self.variances.items()}

    @property
    def standard_pct(self) -> PerStep:
        return np.sqrt(sum(self.variances.values()))

    @property
    def calculated_expanded_pct(self) -> PerStep:
        return COVERAGE_FACTOR * self.standard_pct

    @property
    def expanded_pct(self) -> PerStep:
        """Return W as it is stated: no less than the CMC (ILAC-P14) or the full calibrations (section 1)."""
        return np.maximum(self.calculated_expanded_pct, np.maximum(self.cmc_pct, self.floor_pct))

    @property
    def expanded_beside_deviation_pct(self) -> PerStep:
        """Return the W that margin and guard band add to a deviation, which must not be in it as well."""
        if not self.straight_line:
            return self.expanded_pct
        variances = self.variances | {"fit": np.zeros(len(self.forces))}
        return replace(self, variances=variances, floor_pct=self.floor_without_fit_pct).expanded_pct


def analyse(document: Dkd33Document) -> Analysis:
    """A reading that is NaN makes NaN of whatever depends on it, so a half-finished run can be analysed."""
    forces = np.array(document.forces)
    estimates = estimate(
        SEQUENCES[document.sequence], document.chosen_evaluation, document.cycles, document.last_preload
    )
    polynomial, fitted = None, np.full(len(forces), nan)
    if document.degree and np.isfinite(estimates.best).all():
        polynomial = through_origin(forces, estimates.best, document.degree)
        fitted = polyval(forces, polynomial)
    analysis = combine(document, estimates, 100 * (estimates.best - fitted) / fitted)
    return replace(analysis, polynomial=polynomial, fitted=fitted)


def combine(setup: Dkd33Setup, estimates: Estimates, fit_deviation_pct: PerStep) -> Analysis:
    """The budget of these estimates, be they measured or only expected."""
    rows = budget.rows(setup, estimates, fit_deviation_pct)
    floor_pct = per_step(setup.applied_floor_pct, len(setup.forces))
    without_fit_pct = per_step(setup.floor_without_fit_pct or setup.floor_pct, len(setup.forces))
    return Analysis(
        forces=np.array(setup.forces),
        estimates=estimates,
        polynomial=None,
        fitted=np.full(len(setup.forces), nan),
        fit_deviation_pct=fit_deviation_pct,
        rows=rows,
        variances=budget.variances(rows),
        cmc_pct=per_step(setup.cmc_pct, len(setup.forces)),
        floor_pct=floor_pct,
        floor_without_fit_pct=np.minimum(floor_pct, without_fit_pct),
        straight_line=setup.states_straight_line,
    )
