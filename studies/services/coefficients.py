"""These services save and delete the effect coefficients of an instrument type."""

from laboratory.errors import require
from laboratory.models import User
from laboratory.services import records
from studies.models import EffectCoefficient


def save_coefficient(actor: User, coefficient: EffectCoefficient) -> EffectCoefficient:
    require(actor.may_calibrate)
    return records.save(actor, coefficient)


def delete_coefficient(actor: User, coefficient: EffectCoefficient) -> None:
    require(actor.may_calibrate)
    records.delete(actor, coefficient)
