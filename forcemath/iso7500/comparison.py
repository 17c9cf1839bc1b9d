"""This module compares a testing machine's indications with the forces that its standard measured."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from forcemath.calibration_curve import solve
from forcemath.force_standard import Standard
from forcemath.iso7500.document import HELD, Pairs, standard_of_steps
from forcemath.messages import say
from forcemath.problems import Problem
from forcemath.rounding import about, within
from forcemath.schema import PerStep

# The standard's equation holds for its range only, and an indication this far off is a slip.
REFERENCE_REACH = 0.05
INDICATED_REACH = 0.2


@dataclass(frozen=True)
class Compared:
    """A compared series holds the indicated and the reference force of each step, NaN if not read."""

    indicated: PerStep
    reference: PerStep
    read: PerStep
    """The standard's display as it was typed."""
    shown: PerStep
    """The machine's display as it was typed, with its sign."""

    @property
    def error_pct(self) -> PerStep:
        """Return the error of indication q = (indicated − F)/F in per cent, F being the reference."""
        return 100 * (self.indicated - self.reference) / self.reference


class Comparator:
    """A comparator knows which standard measures each step, and which display is held constant."""

    def __init__(self, forces: Sequence[float], standards: Sequence[Standard], mode: str) -> None:
        self.forces, self.standards, self.held = np.array(forces), standards, HELD[mode]
        self.used = np.array(standard_of_steps(forces, [each.up_to for each in standards]))

    @property
    def targets(self) -> PerStep:
        """Return the standard's deflection at each nominal force, in the reading's unit."""
        pairs = zip(self.forces, self.used, strict=True)
        return np.array([polyval(force, self.standards[at].polynomial) for force, at in pairs])

    def compare(self, pairs: Pairs, zero: float | Sequence[float | None] | None) -> Compared:
        """Turn one direction's displays into forces. A held display left empty is the nominal force."""
        count = len(self.forces)
        shown, readings = (
            np.array(values or [None] * count, dtype=float) for values in (pairs.indicated, pairs.readings)
        )
        zeros = np.broadcast_to(np.array(zero, dtype=float), len(self.standards))
        reference = np.full(count, np.nan)
        for at, standard in enumerate(self.standards):
            own = self.used == at
            reference[own] = solve(standard.polynomial, readings[own] - zeros[at], self.forces[own])
        # Many machines show compression as negative.
        indicated = np.abs(shown)
        if self.held == "indicated":
            return Compared(np.where(np.isnan(indicated), self.forces, indicated), reference, readings, shown)
        return Compared(indicated, np.where(np.isnan(readings), self.forces, reference), readings, shown)

    def slips(self, field: str, compared: Compared) -> Iterator[Problem]:
        """Refuse reference forces more than 5 %, and indications more than 20 %, from their step."""
        for step, force in enumerate(self.forces.tolist()):
            indicated, reference = compared.indicated[step], compared.reference[step]
            if not np.isnan(compared.read[step]) and not within(abs(reference / force - 1), REFERENCE_REACH):
                message = say(
                    "At {force} the standard should show a deflection of about {target}. This reading is "
                    "more than 5 % from that: check it, its sign and its zero.",
                    force=force,
                    target=about(self.targets[step], 4),
                )
                yield Problem(f"{field}.readings.{step}", message)
            if abs(indicated / force - 1) > INDICATED_REACH:
                message = say("This indication is more than 20 % from the step of {force}.", force=force)
                yield Problem(f"{field}.indicated.{step}", message)
