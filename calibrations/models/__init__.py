from calibrations.models.calibration import Calibration, ProcedureName, Status
from calibrations.models.choices import FORCE_UNITS, Direction, Directions
from calibrations.models.equipment import Amplifier, Machine, MachineRange
from calibrations.models.instruments import Customer, Instrument, InstrumentType
from calibrations.models.run import ReadingsFile, Run, Stage
from calibrations.models.standard import ForceStandard
from calibrations.models.upload import Upload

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
    "ProcedureName",
    "ReadingsFile",
    "Run",
    "Stage",
    "Status",
    "Upload",
]
