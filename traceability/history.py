"""This module reads a force standard's figures from its calibrations, and its drift between them."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import numpy as np
from django.db.models import QuerySet
from numpy.polynomial.polynomial import polyval

from calibrations.models import ForceStandard
from certificates.issued_runs import IssuedRun, left_and_found, valid_certificates
from certificates.models import Certificate
from forcemath.calibration_curve import largest_change_pct
from forcemath.rounding import within

# The procedures that calibrate force standards, each with its function for `calibration_of`.
FORCE_STANDARDS: dict[str, Callable[[IssuedRun], dict[str, Any]]] = {}


def offered_certificates() -> QuerySet[Certificate]:
    return valid_certificates(calibration__procedure__in=list(FORCE_STANDARDS))


def calibration_of(run: IssuedRun) -> dict[str, Any]:
    """Return what an issued run states of its instrument as a force standard."""
    return FORCE_STANDARDS[run.result["procedure"]](run)


def history_drift_pct(standard: ForceStandard) -> float | None:
    """Return the standard's largest drift over its range, from its earlier records and our certificates."""
    history: dict[date, list[ForceStandard]] = {}
    if standard.certificate:
        certificates = offered_certificates().filter(
            calibration__instrument=standard.certificate.calibration.instrument_id,
            calibration__calibrated_on__lte=standard.valid_from,
        )
        for certificate in [standard.certificate, *certificates]:
            for day, states in _states(certificate, standard):
                history.setdefault(day, states)
    record: ForceStandard | None = standard
    while record:
        if record.certificate is None:
            history.setdefault(record.valid_from or date.max, [record])
        elif record.certificate.valid:
            history = dict(_states(record.certificate, standard)) | history
        record = record.previous
    forces = np.linspace(standard.calibration["lowest_force"], standard.calibration["highest_force"], 19)

    def deflections(state: ForceStandard) -> list[float]:
        curve = state.for_document(standard.force_unit)
        return [_deflection(curve, force) for force in forces]

    pairs = left_and_found(history)
    changes = [largest_change_pct([deflections(left), deflections(found)]) for left, found in pairs]
    return max((each for each in changes if each is not None), default=None)


def _states(certificate: Certificate, standard: ForceStandard) -> Iterator[tuple[date, list[ForceStandard]]]:
    """Yield the certificate's date with its equations, if any can be compared with the standard's."""
    runs = [
        run
        for run in IssuedRun.all_in(certificate, standard.direction)
        if run.result["polynomial"] and run.result["reading_unit"] == standard.reading_unit
    ]
    if runs:
        yield runs[0].calibrated_on, [_as_standard(run) for run in runs]


def _as_standard(run: IssuedRun) -> ForceStandard:
    return ForceStandard(calibration=calibration_of(run), force_unit=run.result["force_unit"])


def _deflection(curve: dict[str, Any], force: float) -> float:
    inside = within(curve["lowest_force"], force) and within(force, curve["highest_force"])
    return float(polyval(force, curve["polynomial"])) if inside else np.nan
