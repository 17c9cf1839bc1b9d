"""The demo has two studies of the uncertainty in use: a published one, and one from its own certificate."""

import json

from certificates.issued_runs import valid_certificates
from forcemath.monte_carlo.simulation import FEWEST_TRIALS
from labsite.datadir import ASSETS
from labsite.demo.laboratory import DATA_SHEET, DemoLaboratory
from studies.models import EffectCoefficient, MonteCarloCheck, Study
from studies.services.checks import request_check
from studies.services.coefficients import save_coefficient
from studies.services.studies import save_study
from studies.tasks import compute_check

COEFFICIENTS = {
    "temperature_sensitivity": {"value_pct": 0.018, "standard_pct": 0.004, "per": "10 K", "of": "reading"},
    "temperature_zero": {"limit_pct": 0.015, "per": "10 K", "of": "full_scale"},
    "eccentricity": {"limit_pct": 0.03, "per": "mm", "of": "reading"},
}


def studies(lab: DemoLaboratory) -> None:
    """Save both studies, and check the second by Monte Carlo.

    The transducer SIM-2001 must have its two certificates by now, since they give the drift.
    """
    published = json.loads((ASSETS / "examples/in-use-temperature.json").read_bytes())
    save_study(lab.technician, Study(title="Published example: 1 MN at 35 °C", document=published))

    certificate = valid_certificates(
        calibration__instrument__serial="SIM-2001", calibration__procedure="dkd-r-3-3"
    )[0]
    kind = certificate.calibration.instrument.type
    for effect, figures in COEFFICIENTS.items():
        valid = {"valid_from": -10, "valid_to": 40} if effect.startswith("temperature") else {"valid_to": 5}
        coefficient = EffectCoefficient(
            instrument_type=kind, effect=effect, source=DATA_SHEET, **figures, **valid
        )
        save_coefficient(lab.technician, coefficient)
    document = {
        "note": "The reading, the conditions and the coefficients are simulated.",
        "reading": 1.30142,
        "conditions": {
            "temperature": {"use": {"value": 35, "half_width": 2}, "tare": {"value": 32, "half_width": 2}},
            "eccentricity": {"use": {"value": 2, "half_width": 1}},
        },
    }
    title = "Press in a warm hall (simulated)"
    study = Study(title=title, certificate=certificate, direction="compression", document=document)
    check = MonteCarloCheck(study=save_study(lab.technician, study), trials=FEWEST_TRIALS)
    # The demo is filled in one transaction, and a worker would start only after it.
    compute_check(request_check(lab.technician, check).job)
