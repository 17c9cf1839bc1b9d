"""This module simulates a transducer's static readings. The same seed gives the same readings."""

from dataclasses import dataclass
from random import Random

from calibrations.readings import Readings
from procedures.cycles.readings import blank


@dataclass(frozen=True)
class Transducer:
    """A simulated transducer has the deflection `top` at the top step, and errors that are shares of it."""

    top: float
    decimals: int
    zero: float = 0.0
    bow: float = 2e-4
    hysteresis: float = 3e-4
    rotation: float = 1.5e-4
    noise: float = 2e-5

    def readings(self, sequence: str, forces: list[float], seed: int) -> Readings:
        """Return the readings of a DKD-R 3-3 sequence at these forces, as an indicator shows them."""
        random, readings = Random(seed), blank(sequence, [f"{force:g}" for force in forces])
        shares = [force / forces[-1] for force in forces]

        def display(share: float) -> str:
            return f"{self.zero + self.top * share:.{self.decimals}f}"

        def under_load(share: float, gain: float, loop: float) -> str:
            curve = share + 4 * share * (1 - share) * (self.bow + loop)
            return display(gain * curve + random.gauss(0, self.noise) * share**0.5)

        gains = {"0": 1.0, "120": 1 + self.rotation, "240": 1 - 0.6 * self.rotation}
        for loading in [
            *([readings["last_preload"]] if "last_preload" in readings else []),
            *readings["cycles"],
        ]:
            loading.update(zero=display(0), zero_after=display(random.uniform(0.05, 0.15) * self.hysteresis))
        for cycle in readings["cycles"]:
            gain = gains[cycle["position"]]
            cycle["up"] = [under_load(share, gain, 0) for share in shares]
            if "down" in cycle:
                cycle["down"][:-1] = [under_load(share, gain, self.hysteresis) for share in shares[:-1]]
        return readings
