from typing import Any

from studies.api.checks import MonteCarloChecks
from studies.api.coefficients import EffectCoefficients
from studies.api.studies import Studies

RESOURCES: dict[str, Any] = {
    "studies": Studies,
    "effect-coefficients": EffectCoefficients,
    "monte-carlo-checks": MonteCarloChecks,
}
