"""This module says how the result of a DKD-R 3-3 sequence is read as a priori knowledge."""

from apriori.evidence import Evidence
from forcemath.dkd33 import earlier
from forcemath.history_entry import history_entry
from forcemath.planner.expected import expected_from_calibration
from forcemath.steps import forces_of

FROM_SEQUENCE = Evidence(
    is_full=earlier.is_full,
    forces=forces_of,
    specimen_values=earlier.specimen_values,
    specimen_resolution=earlier.specimen_resolution,
    apriori=earlier.apriori_from_calibration,
    expected=expected_from_calibration,
    history_entry=history_entry,
)
