"""Standards and testing machines for tests."""

from datetime import timedelta

from calibrations.models import ForceStandard
from tests.lab import case
from traceability.services.standards import save_standard

ANNEX_B = case("iso7500-published")


def outside_standard(lab, calibration=None, **details):
    """That of cg-4, Annex B."""
    stated = {name: value for name, value in ANNEX_B["input"]["standard"].items() if name != "drift_pct"}
    given = {
        "name": "Outside standard",
        "direction": "compression",
        "traceability": "Simulated laboratory, certificate 77",
        "valid_from": lab.today - timedelta(100),
        "valid_until": lab.today + timedelta(600),
        "drift_pct": 0.1,
        "calibration": stated | {"classes": [{"name": "0.5", "lowest_force": 2}]} | (calibration or {}),
    }
    return save_standard(lab.manager, ForceStandard(**given | details))
