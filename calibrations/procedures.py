"""The procedures of calibrations. A new one adds an entry."""

from functools import reduce
from operator import or_

from calibrations.dkd33.procedure import Dkd33
from calibrations.iso376.procedure import Iso376
from calibrations.iso7500.procedure import Iso7500
from calibrations.models import Calibration, Instrument, ProcedureName
from calibrations.procedure import Procedure
from calibrations.sinusoidal.procedure import Sinusoidal

PROCEDURES: dict[str, Procedure] = {
    ProcedureName.DKD_R_3_3: Dkd33(),
    ProcedureName.ISO_376: Iso376(),
    ProcedureName.ISO_7500_1: Iso7500(),
    ProcedureName.SINUSOIDAL: Sinusoidal(),
}

# For the API's description.
METHOD = reduce(or_, (each.method_schema for each in PROCEDURES.values()))
READINGS = reduce(or_, (each.readings_schema for each in PROCEDURES.values()))


def procedure_of(calibration: Calibration) -> Procedure:
    return PROCEDURES[calibration.procedure]


def first_procedure(instrument: Instrument) -> str:
    """What a new calibration's form suggests."""
    fitting = [name for name, procedure in PROCEDURES.items() if instrument.type.kind in procedure.kinds]
    is_standard = instrument.reference_standard and ProcedureName.ISO_376 in fitting
    return str(ProcedureName.ISO_376 if is_standard else fitting[0])
