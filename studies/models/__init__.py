from studies.models.check import MonteCarloCheck
from studies.models.coefficient import EffectCoefficient
from studies.models.study import Study

__all__ = ["EffectCoefficient", "MonteCarloCheck", "Study"]
