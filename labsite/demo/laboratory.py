"""This module makes the demo's accounts, equipment and customers, and takes a job through its steps."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from budgets.services import request_budget
from budgets.tasks import compute_budget
from calibrations.models import (
    Amplifier,
    Calibration,
    Customer,
    Instrument,
    InstrumentType,
    Machine,
    MachineRange,
    Run,
)
from calibrations.services import equipment, register
from calibrations.services.calibrations import save_calibration
from calibrations.services.runs import save_run
from certificates.models import Certificate
from certificates.services import review
from laboratory.models import Laboratory, Role, User
from laboratory.services.settings import save_laboratory

NAME = "Demo Force Laboratory (simulated)"
ACCOUNTS = {
    "technician": Role.TECHNICIAN,
    "quality-manager": Role.QUALITY_MANAGER,
    "read-only": Role.READ_ONLY,
    "administrator": Role.ADMINISTRATOR,
}
CHAIN = {
    "excitation": "carrier",
    "excitation_volts": 5,
    "carrier_frequency_hz": 225,
    "wiring": 6,
    "cable_length_m": 3,
    "filter": "0.1 Hz Bessel",
    "insulation_resistance_megohm": 5000,
}
CONDITIONS = {
    "direction": "compression",
    "mounting_parts": "Load button and thrust piece to ISO 376, Annex A",
    "mounting_position": "Cable outlet to the front",
    "zero_signal_position": "upright",
    "temperature_min": 20.8,
    "temperature_max": 21.2,
    "thermometer_expanded": 0.1,
    "air_pressure_hpa": 1008,
    "humidity_pct": 44,
    "thermal_equilibrium": True,
    "preloads": 3,
    "preload_seconds": 60,
    "dwell_seconds": 30,
    "zero_wait_seconds": 30,
}
DATA_SHEET = "Simulated data sheet, edition 2"
SIMULATED = "All readings and records in this certificate are simulated."


class DemoLaboratory:
    """Making a demo laboratory saves its basic records, and its methods then act as its staff would."""

    def __init__(self, password: str, url: str = "http://127.0.0.1:8000") -> None:
        self.password, self.today = password, timezone.localdate()
        self.technician, self.manager, _reader, administrator = (
            User.objects.create_user(name, password=password, role=role, last_name=str(role.label))
            for name, role in ACCOUNTS.items()
        )
        laboratory = Laboratory.current()
        laboratory.name, laboratory.address = NAME, "1 Example Street\n00000 Example Town"
        laboratory.country, laboratory.number_pattern = "DE", "DEMO-{year}-{number:4}"
        laboratory.check_page, laboratory.public_url = True, url
        save_laboratory(administrator, laboratory)
        self.deadweight = self._machine(
            "20 kN deadweight machine", "deadweight", 900, (0.2, 20, 0.002, 0.005)
        )
        self.reference = self._machine(
            "500 kN reference machine", "reference_transducer", 45, (2, 50, 0.02, 0.03), (50, 500, 0.03, 0.05)
        )
        amplifier = Amplifier(
            name="Precision bridge amplifier",
            indicator_expanded_pct=0.001,
            adapter_expanded_pct=0.002,
            **self._traceability("A", 300),
        )
        self.amplifier = equipment.save_amplifier(self.manager, amplifier)
        self.test_house, self.works = (
            register.save(
                self.technician, Customer(name=name, number=number, address=f"{street}\n00000 Example Town")
            )
            for name, number, street in (
                ("Example Test House (simulated)", "C-101", "2 Sample Road"),
                ("Example Crane Works (simulated)", "C-102", "3 Specimen Lane"),
            )
        )

    def _traceability(self, letter: str, days: int) -> dict[str, Any]:
        """Return the fields that make a piece of equipment traceable for so many more days."""
        return {
            "serial": f"{letter}-{days:04}",
            "traceability": f"Simulated: national metrology institute, certificate SIM-{letter}{days}",
            "valid_until": self.today + timedelta(days),
        }

    def _machine(
        self, name: str, kind: str, days: int, *ranges: tuple[float, float, float, float]
    ) -> Machine:
        """Save a machine. Each range gives its lowest and highest force, its W and its CMC in per cent."""
        rows = [
            MachineRange(lowest_force=lowest, highest_force=highest, expanded_pct=expanded, cmc_pct=cmc)
            for lowest, highest, expanded, cmc in ranges
        ]
        return equipment.save_machine(
            self.manager, Machine(name=name, kind=kind, **self._traceability("M", days)), rows
        )

    def instrument_type(self, designation: str, nominal_force: float, **details: Any) -> InstrumentType:
        details = {
            "manufacturer": "Example Sensors (simulated)",
            "temperature_coefficient_pct_per_k": 0.002,
        } | details
        return register.save(
            self.technician, InstrumentType(designation=designation, nominal_force=nominal_force, **details)
        )

    def instrument(self, instrument_type: InstrumentType, serial: str, customer: Customer) -> Instrument:
        return register.save(
            self.technician, Instrument(type=instrument_type, serial=serial, customer=customer)
        )

    def open(self, instrument: Instrument, days_ago: int, **details: Any) -> Calibration:
        """Open a calibration of the instrument, dated so many days ago."""
        day = self.today - timedelta(days_ago)
        chain = CHAIN | {"amplifier": self.amplifier} if instrument.type.kind == "transducer" else {}
        calibration = Calibration(
            instrument=instrument,
            order_number=f"ORD-{4101 + Calibration.objects.count()}",
            received_on=day - timedelta(2),
            calibrated_on=day,
            inspection="passed",
            **{"remarks": SIMULATED} | chain | details,
        )
        return save_calibration(self.technician, calibration)

    def set_up(self, calibration: Calibration, **details: Any) -> Run:
        """Save a run under the demo's usual conditions, unless `details` gives others."""
        rotations = {"preloads_after_rotation": 1} if details["method"].get("sequence", "A") == "A" else {}
        details = {"machine": self.reference, "resolution": 0.00001} | CONDITIONS | rotations | details
        return save_run(self.technician, Run(calibration=calibration, **details))

    def submit(self, calibration: Calibration) -> None:
        """Evaluate each run of the calibration, and submit it for review."""
        for run in calibration.runs.all():
            # The demo is filled in one transaction, and a worker would start only after it.
            compute_budget(request_budget(self.technician, run).job)
        review.submit(self.technician, calibration)

    def issue(self, calibration: Calibration) -> Certificate:
        """Submit the calibration, and issue its certificate as the quality manager."""
        self.submit(calibration)
        return review.issue(self.manager, calibration, self.password)
