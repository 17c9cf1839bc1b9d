"""This module says what a run, or a document, expects of its file."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from forcemath.cycles import Mounting, mountings
from worksheets.units import may_be_force


@dataclass(frozen=True)
class Wanted:
    """`sequence` is a key of `LAYOUTS`. `forces` and `positions` apply where the file gives none."""

    sequence: str
    force_unit: str
    reading_unit: str
    forces: Sequence[str] = ()
    positions: Sequence[str] = ()
    typed_forces: bool = False
    reference_unit: str = ""
    """The unit of the reference transducer's readings, if there is one."""
    reference_in_second_machine: bool = False
    second_machine_from: float | None = None

    @property
    def shows_force(self) -> bool:
        """Tell whether the instrument indicates force, so that no unit tells its readings from forces."""
        return may_be_force(self.reading_unit)

    def mountings(self, forces: Sequence[str | Decimal]) -> list[Mounting]:
        return mountings([float(each) for each in forces], self.second_machine_from)

    def referenced(self, forces: Sequence[str | Decimal]) -> Mounting:
        """Return the mounting at whose steps the reference transducer is read."""
        return self.mountings(forces)[-1 if self.reference_in_second_machine else 0]
