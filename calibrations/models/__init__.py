from calibrations.models.calibration import Calibration, Status
from calibrations.models.choices import FORCE_UNITS, Direction, Directions
from calibrations.models.equipment import Amplifier, Machine, MachineRange
from calibrations.models.files import ReadingsFile, Upload
from calibrations.models.instruments import Customer, Instrument, InstrumentType
from calibrations.models.mappings import SavedMapping
from calibrations.models.run import Run, Stage
from calibrations.models.standard import ForceStandard

__all__ = [
    "FORCE_UNITS",
    "Amplifier",
    "Calibration",
    "Customer",
    "Direction",
    "Directions",
    "ForceStandard",
    "Instrument",
    "InstrumentType",
    "Machine",
    "MachineRange",
    "ReadingsFile",
    "Run",
    "SavedMapping",
    "Stage",
    "Status",
    "Upload",
]
