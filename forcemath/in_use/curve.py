"""This module gives a calibration's deflection and uncertainty at any force. Deflections are magnitudes."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from forcemath import regression, steps
from forcemath.calibration_curve import solve
from forcemath.in_use.document import Equation, StatedCalibration
from forcemath.schema import PerStep


@dataclass(frozen=True)
class Curve:
    """A curve follows a polynomial or joins the steps by lines. Beyond its ends it is proportional."""

    forces: PerStep
    deflections: PerStep
    polynomial: list[float] | None = None

    @classmethod
    def of(cls, calibration: StatedCalibration, equation: Equation = "certificate") -> "Curve":
        """Build the curve that `equation` chooses from what a certificate states."""
        forces = np.array([step.force for step in calibration.steps])
        signed = np.array([step.deflection for step in calibration.steps])
        if equation == "certificate" and calibration.polynomial:
            polynomial = np.sign(signed[-1]) * np.array(calibration.polynomial)
            return cls(forces, polyval(forces, polynomial), polynomial.tolist())
        if equation in ("certificate", "steps"):
            return cls(forces, np.abs(signed))
        return cls(forces, abs(calibration.sensitivity or regression.slope(forces, signed)) * forces)

    def deflection(self, force: float) -> float:
        """Return the deflection at a force, in the reading's unit."""
        inside = min(max(force, self.forces[0]), self.forces[-1])
        if self.polynomial:
            return float(polyval(inside, self.polynomial) * force / inside)
        return float(np.interp(inside, self.forces, self.deflections) * force / inside)

    def force(self, deflection: float) -> float:
        """Return the force that gives a deflection, in the unit of force."""
        inside = min(max(deflection, self.deflections[0]), self.deflections[-1])
        force = np.interp([inside], self.deflections, self.forces)
        if self.polynomial:
            force = solve(self.polynomial, np.array([inside]), force)
        return float(force[0] * deflection / inside)

    def slope(self, force: float) -> float:
        """Return the curve's slope at a force, in the reading's unit per unit of force."""
        if not self.forces[0] < force < self.forces[-1]:
            return self.deflection(force) / force
        if self.polynomial:
            return float(polyval(force, polyder(self.polynomial)))
        return float((np.diff(self.deflections) / np.diff(self.forces))[self.forces.searchsorted(force) - 1])

    def chord_error_pct(self, force: float) -> float:
        """Estimate the error of linear interpolation in per cent, from parabolas through nearby steps."""
        if not self.forces[0] < force < self.forces[-1]:
            return 0.0
        x, y = np.append(0.0, self.forces), np.append(0.0, self.deflections)
        curvatures = np.abs(np.diff(np.diff(y) / np.diff(x)) / (x[2:] - x[:-2]))
        above = int(x.searchsorted(force))
        gap = curvatures[above - 2 : above].max() * (force - x[above - 1]) * (x[above] - force)
        return float(100 * gap / self.deflection(force))


def stated_pct(calibration: StatedCalibration, equation: Equation, force: float) -> float:
    """Return W or the specification limit in per cent. Below the range it keeps its size as a force."""
    forces = [step.force for step in calibration.steps]
    inside = min(max(force, forces[0]), forces[-1])
    if equation == "limit_of_full_scale" and calibration.limit_of_full_scale_pct:
        return calibration.limit_of_full_scale_pct * max(forces[-1] / force, 1)
    if equation == "limit_of_reading" and calibration.limit_of_reading_pct:
        value = calibration.limit_of_reading_pct
    elif calibration.uncertainty_line:
        value = 100 * calibration.uncertainty_line.expanded(inside) / inside
    else:
        value = steps.value_at(force, {step.force: step.expanded_pct for step in calibration.steps})
    return value * max(inside / force, 1) if len(forces) > 1 else value


def hysteresis_pct(calibration: StatedCalibration, force: float) -> float | None:
    """Return the calibration's ν at a force in per cent, or None if it states none."""
    known = {step.force: step.hysteresis_pct for step in calibration.steps if step.hysteresis_pct is not None}
    return steps.value_at(force, known) if known else None
