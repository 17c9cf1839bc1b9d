"""Studies for tests, made through the services."""

import json

from labsite.demo.simulation import Transducer
from studies.models import EffectCoefficient, MonteCarloCheck, Study
from studies.services.checks import request_check
from studies.services.coefficients import save_coefficient
from studies.services.studies import save_study
from studies.tasks import compute_check
from tests.lab import FORCES, ROOT

EXAMPLE = ROOT / "examples/in-use-temperature.json"
PAPER = json.loads(EXAMPLE.read_bytes())
TK = "effects.temperature_sensitivity"
KNOWN = {"value_pct": 0.1, "standard_pct": 0.02, "per": "10 K", "of": "reading", "source": "Data sheet 7"}


def certificate(lab, days_ago=0, **tops):
    """Of a transducer that is exactly linear, with the deflection at 100 kN of each stage."""
    calibration = lab.open(lab.transducer, days_ago)
    for stage, top in (tops or {"as_found": 2.0}).items():
        readings = Transducer(top, 5, bow=0, noise=0, rotation=0).readings("A", FORCES, seed=1)
        lab.measured_run(calibration=calibration, stage=stage, readings=readings)
    return lab.issue(calibration)


def coefficient(lab, effect="temperature_sensitivity", **changes):
    record = EffectCoefficient(instrument_type=lab.kind, effect=effect, **KNOWN | changes)
    return save_coefficient(lab.technician, record)


def saved(lab, document=PAPER, **fields):
    return save_study(lab.technician, Study(**{"title": "Press", "document": document} | fields))


def checked(lab, **subject):
    check = request_check(lab.technician, MonteCarloCheck(trials=100_000, **subject))
    compute_check(check.job)
    check.refresh_from_db()
    return check
