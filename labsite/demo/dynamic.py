"""The demo calibrates one transducer statically, and then on a simulated shaker."""

from typing import Any

import numpy as np

from calibrations.models import Calibration, Instrument, Machine, MachineRange, Run
from calibrations.services import equipment
from calibrations.services.runs import save_run
from certificates.models import Certificate
from labsite.demo.laboratory import DemoLaboratory
from labsite.demo.shaker import Shaker
from labsite.demo.simulation import Transducer

SHAKER = Shaker(static_sensitivity=1e-3, damping=600)
MASSES = {"M2": 2.0, "M4": 4.0, "M8": 8.0}
FREQUENCIES = (50, 75, 100, 400, 800, 1200, 1600, 2000)
RESPONSE = {0: 1.0, 1000: 0.9995, 2500: 0.9968}
RANDOM_PCT = 0.01


def dynamic(lab: DemoLaboratory) -> Certificate:
    """Issue a transducer's static and sinusoidal certificates, and return the sinusoidal one."""
    transducer = lab.instrument(lab.instrument_type("D-2", 2), "SIM-8001", lab.test_house)
    static(lab, transducer)
    return lab.issue(measured(lab, opened(lab, transducer), exciter(lab)).calibration)


def static(lab: DemoLaboratory, transducer: Instrument) -> Certificate:
    """Issue a static certificate whose 2 mV/V at 2 kN match the shaker model's static sensitivity."""
    run = lab.set_up(
        lab.open(transducer, 9),
        machine=lab.deadweight,
        method={"sequence": "A", "model": "coefficient", "degree": 3},
        readings=Transducer(2000 * SHAKER.static_sensitivity, 5).readings("A", [0.4, 0.8, 1.2, 1.6, 2], 21),
        zero_signal="0.00210",
    )
    return lab.issue(run.calibration)


def exciter(lab: DemoLaboratory) -> Machine:
    """Save the shaker as a machine of the laboratory."""
    machine = Machine(
        name="Shaker with scanning vibrometer",
        kind=Machine.Kind.EXCITER,
        force_unit="N",
        serial="E-0400",
        traceability="Simulated: national metrology institute, certificate SIM-E400",
        valid_until=lab.amplifier.valid_until,
    )
    ranges = [MachineRange(lowest_force=10, highest_force=2000, expanded_pct=0.2, cmc_pct=0.2)]
    return equipment.save_machine(lab.manager, machine, ranges)


def opened(lab: DemoLaboratory, transducer: Instrument, **details: Any) -> Calibration:
    """Open a sinusoidal calibration of the transducer."""
    chain = {"excitation": "dc", "carrier_frequency_hz": None, "filter": "20 kHz Butterworth"}
    return lab.open(transducer, 2, procedure="sinusoidal", **chain | details)


def method(**changes: Any) -> dict[str, Any]:
    """Return the set-up of a sinusoidal run with three load masses."""
    loads = [{"name": name, "mass": mass, "mass_u": 0.0001} for name, mass in MASSES.items()]
    agreed = {"lowest_frequency": 50, "highest_frequency": 2000, "accelerations": [50]}
    return {
        "agreement": agreed | dict.fromkeys(("stiffness", "damping", "base_mass"), True),
        "loads": loads,
        "inverted_loads": loads[:2],
        "low_frequency_limit": 100,
        "random_standard_pct": RANDOM_PCT,
        "frequency_standard_pct": 0.005,
        "amplifier_response": [{"frequency": at, "gain": gain} for at, gain in RESPONSE.items()],
    } | changes


def readings(seed: int = 8) -> dict[str, Any]:
    """Return the shaker's readings as an amplifier with the frequency response `RESPONSE` shows them."""
    errors = {"random_standard_pct": RANDOM_PCT, "common_standard_pct": 0.03}
    simulated = SHAKER.document(
        seed, list(MASSES.values()), FREQUENCIES, resonance=True, inverted=True, **errors
    )

    def entry(name: str, load: dict[str, Any]) -> dict[str, Any]:
        gains = np.interp(load["frequencies"], list(RESPONSE), list(RESPONSE.values()))
        rows = zip(load["frequencies"], load["signal"] * gains, load["acceleration"], strict=True)
        sweep = load.get("resonance", {"frequencies": [], "ratio": []})
        return {
            "name": name,
            "points": [
                {"frequency": str(at), "signal": f"{signal:.6f}", "accelerations": [f"{acceleration:.3f}"]}
                for at, signal, acceleration in rows
            ],
            "sweep": [
                {"frequency": f"{at:.3f}", "ratio": f"{ratio:.3f}"}
                for at, ratio in zip(sweep["frequencies"], sweep["ratio"], strict=True)
            ],
        }

    return {
        "loads": list(map(entry, MASSES, simulated["loads"])),
        "inverted_loads": list(map(entry, MASSES, simulated["inverted_loads"][:2])),
    }


def measured(lab: DemoLaboratory, calibration: Calibration, machine: Machine, **details: Any) -> Run:
    """Save a sinusoidal run, with the simulated readings unless `details` gives others."""
    usual = {
        "direction": "compression",
        "force_unit": "N",
        "mounting_parts": "M10 adapters, tightened to 40 N·m",
        "method": method(),
        "temperature_min": 20.9,
        "temperature_max": 21.3,
    }
    details = usual | (details if "readings" in details else details | {"readings": readings()})
    return save_run(lab.technician, Run(calibration=calibration, machine=machine, **details))
