"""This module looks up a machine's uncertainty and CMC at the steps of a run."""

from dataclasses import dataclass, field

from calibrations.models import Run
from forcemath.units import factor


@dataclass
class MachineUncertainty:
    expanded_pct: list[float] = field(default_factory=list)
    cmc_pct: list[float] = field(default_factory=list)
    outside: list[float] = field(default_factory=list)


def machine_uncertainty(run: Run, forces: list[float] | None = None) -> MachineUncertainty:
    """Return the machine's W and CMC at each of the run's steps, or at `forces` in the run's unit."""
    machine, forces = run.machine_then, run.forces if forces is None else forces
    if machine is None:
        return MachineUncertainty(outside=forces)
    ranges = [each for each in machine.stated_ranges if each.serves(run.direction)]
    conversion = factor(run.force_unit, machine.force_unit)
    found = MachineUncertainty()
    for force in forces:
        # A step where two ranges meet takes the larger figures.
        if covering := [each for each in ranges if each.covers(force * conversion)]:
            found.expanded_pct.append(max(each.expanded_pct for each in covering))
            found.cmc_pct.append(max(each.cmc_pct or 0.0 for each in covering))
        else:
            found.outside.append(force)
    return found
