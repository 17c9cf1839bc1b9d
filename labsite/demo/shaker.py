"""This module simulates a transducer on a shaker by the three masses of DKD-R 3-10 sheet 2, equation 1.

The same seed gives the same data. Nothing here uses the approximations of the evaluation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

FREQUENCIES = (50, 75, 100, 200, 350, 500, 650, 800, 950, 1100, 1250, 1400, 1550, 1700, 1850, 2000)


@dataclass(frozen=True)
class Shaker:
    """A shaker with its transducer is given in SI units, and `static_sensitivity` in `signal_unit` per N."""

    static_sensitivity: float = 2e-4
    signal_unit: str = "mV/V"
    head_mass: float = 0.25
    base_mass: float = 0.6
    stiffness: float = 2e8
    damping: float = 200.0
    connection_stiffness: float = 1e10
    connection_damping: float = 100.0

    def inverted(self) -> "Shaker":
        """Return the same shaker with the transducer mounted upside down."""
        return replace(self, head_mass=self.base_mass, base_mass=self.head_mass)

    def _response(self, mass: float, frequencies: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the complex signal and table acceleration for a load acceleration of 1 m/s²."""
        omega = 2 * np.pi * np.asarray(frequencies, dtype=float)
        connection = self.connection_stiffness + 1j * omega * self.connection_damping
        head = 1 - mass * omega**2 / connection
        deformation = (mass + self.head_mass * head) / (self.stiffness + 1j * omega * self.damping)
        return self.static_sensitivity * self.stiffness * deformation, head - omega**2 * deformation

    def sensitivity(self, mass: float, frequencies: ArrayLike) -> Array:
        """Return the true dynamic sensitivity S_f at each frequency (equation 2)."""
        return np.abs(self._response(mass, frequencies)[0]) / (mass + self.head_mass)

    def ratio(self, mass: float, frequencies: ArrayLike) -> Array:
        """Return the true ratio of the load mass's acceleration to the table's at each frequency."""
        return 1 / np.abs(self._response(mass, frequencies)[1])

    def resonance_frequency(self, mass: float) -> float:
        """Return the lower resonance frequency in Hz of the undamped system with the table held still."""
        k_c, k_f, head = self.connection_stiffness, self.stiffness, self.head_mass
        middle = k_c * (mass + head) + k_f * mass
        lower = 2 * k_c * k_f / (middle + np.sqrt(middle**2 - 4 * mass * head * k_c * k_f))
        return float(np.sqrt(lower) / (2 * np.pi))

    def sweep(
        self, mass: float, seed: int, points: int = 61, widths: float = 4, noise_pct: float = 0.1
    ) -> dict[str, list[float]]:
        """Simulate a load's `resonance` readings, over `widths` half-widths to each side of the peak."""
        span = widths * self.damping / (2 * np.pi * (mass + self.head_mass))
        frequencies = self.resonance_frequency(mass) + np.linspace(-span, span, points)
        noise = np.random.default_rng(seed).normal(1, noise_pct / 100, points)
        return {
            "frequencies": frequencies.tolist(),
            "ratio": (self.ratio(mass, frequencies) * noise).tolist(),
        }

    def document(
        self,
        seed: int,
        masses: Sequence[float] = (2.0, 4.0, 8.0),
        frequencies: Sequence[float] = FREQUENCIES,
        *,
        acceleration: float = 50.0,
        random_standard_pct: float = 0.005,
        common_standard_pct: float = 0.2,
        mass_u: float = 1e-4,
        k_corr_standard_pct: float = 0.0,
        resonance: bool = False,
        inverted: bool = False,
    ) -> dict[str, Any]:
        """Simulate a calibration's document, with errors as large as the uncertainties that it states.

        An error that readings share is drawn once. `masses` are the true ones, and the document has them
        as they were weighed.
        """
        random = np.random.default_rng(seed)
        common = random.normal(1, common_standard_pct / 100)
        weighed = {mass: random.normal(mass, mass_u) for mass in masses}

        def load(shaker: Shaker, mass: float, at: Sequence[float]) -> dict[str, Any]:
            errors = random.normal(1, random_standard_pct / 100, len(at))
            errors *= common * random.normal(1, k_corr_standard_pct / 100)
            return {
                "mass": weighed[mass],
                "mass_u": mass_u,
                "k_corr_standard_pct": k_corr_standard_pct,
                "frequencies": list(at),
                "acceleration": [acceleration] * len(at),
                "signal": (np.abs(shaker._response(mass, at)[0]) * acceleration * errors).tolist(),
            }

        document: dict[str, Any] = {
            "procedure": "sinusoidal",
            "signal_unit": self.signal_unit,
            "low_frequency_limit": 100,
            "random_standard_pct": random_standard_pct,
            "common_standard_pct": common_standard_pct,
            "loads": [load(self, mass, frequencies) for mass in masses],
        }
        if inverted:
            document["inverted_loads"] = [load(self.inverted(), mass, FREQUENCIES[:3]) for mass in masses]
        if resonance:
            for mass, each in zip(masses, document["loads"], strict=True):
                each["resonance"] = self.sweep(mass, int(random.integers(2**32)))
        return document

    def record(
        self,
        mass: float,
        frequency: float,
        seed: int,
        *,
        acceleration: float = 50.0,
        rate: float = 19_200,
        samples: int = 4000,
        scan_points: int = 1,
        table: bool = True,
        noise_pct: float = 0.1,
    ) -> dict[tuple[str, str], Array]:
        """Simulate a time record's channels by name and unit, with offset, drift, harmonics and noise."""
        random = np.random.default_rng(seed)
        time = np.arange(samples) / rate
        angle = 2 * np.pi * frequency * time + random.uniform(0, 2 * np.pi)

        def channel(response: Any) -> Array:
            phase = angle + np.angle(response)
            wave = np.sin(phase) + 0.01 * np.sin(2 * phase + 1) + 0.02 * np.sin(3 * phase + 2)
            zero = random.uniform(-0.5, 0.5) + random.uniform(-0.02, 0.02) * time / time[-1]
            return acceleration * abs(response) * (wave + zero + random.normal(0, noise_pct / 100, samples))

        signal, base = self._response(mass, frequency)
        channels = {("Time", "s"): time, ("Transducer", self.signal_unit): channel(signal)}
        channels |= {(f"Load mass {point + 1}", "m/s²"): channel(1.0) for point in range(scan_points)}
        return channels | ({("Table", "m/s²"): channel(base)} if table else {})
