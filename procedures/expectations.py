"""This module finds the earlier figures by which the plausibility of a new result is judged."""

from typing import Any

from apriori.earlier_runs import last_run
from calibrations.models import Run
from calibrations.setup import setup_of
from forcemath.plausibility import last_calibration_from
from worksheets.units import same_unit


def expectations(run: Run, force_unit: str) -> dict[str, Any]:
    """Return the last calibration and the data sheet's sensitivity, as far as the run's document has them."""
    known, kind = setup_of(run).document_schema.model_fields, run.calibration.instrument.type
    found: dict[str, Any] = {}
    if "last_calibration" in known and (last := last_run(run)):
        number, result = last
        found["last_calibration"] = last_calibration_from(result, number, force_unit, run.reading_unit)
    if "data_sheet_sensitivity" in known and kind.rated_output and same_unit(run.reading_unit, "mV/V"):
        found["data_sheet_sensitivity"] = kind.rated_output / kind.nominal_in(force_unit)
    return found
