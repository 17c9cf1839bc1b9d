"""What a new run's form starts from."""

from calibrations.models import Calibration, Direction, Directions, InstrumentType, Run, Stage
from calibrations.services import repeat
from forcemath.rounding import plain


def first_run(calibration: Calibration) -> Run:
    """Suggestions from the instrument's type, all of them in view on the form."""
    instrument_type = calibration.instrument.type
    run = Run(calibration=calibration, force_unit=instrument_type.force_unit)
    if instrument_type.directions != Directions.BOTH:
        run.direction = instrument_type.directions
    if instrument_type.kind == InstrumentType.Kind.TRANSDUCER:
        run.method = {"sequence": "A", "model": "coefficient", "degree": 3}
    else:
        run.method, run.reading_unit = {"sequence": "A", "model": "indication"}, instrument_type.force_unit
    run.readings = {"forces": [plain(instrument_type.nominal_force * fifth / 5) for fifth in range(1, 6)]}
    return run


def next_run(previous: Run, calibration: Calibration) -> Run:
    """The same set-up, for the other direction if that is still to do, or else after adjustment."""
    run = repeat.run_like(previous, calibration)
    other = Direction.TENSION if previous.direction == Direction.COMPRESSION else Direction.COMPRESSION
    both = calibration.instrument.type.directions == Directions.BOTH
    if both and not calibration.runs.filter(direction=other).exists():
        run.direction = other
    else:
        run.stage = Stage.AS_LEFT
    return run
