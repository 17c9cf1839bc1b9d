from calibrations.models.calibration import Calibration, Status
from calibrations.models.choices import FORCE_UNITS, Direction, Directions
from calibrations.models.equipment import Amplifier, Machine, MachineRange
from calibrations.models.instruments import Customer, Instrument, InstrumentType
from calibrations.models.run import ReadingsFile, Run, Stage

__all__ = [
    "FORCE_UNITS",
    "Amplifier",
    "Calibration",
    "Customer",
    "Direction",
    "Directions",
    "Instrument",
    "InstrumentType",
    "Machine",
    "MachineRange",
    "ReadingsFile",
    "Run",
    "Stage",
    "Status",
]
