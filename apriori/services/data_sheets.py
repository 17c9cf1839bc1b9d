"""These services save and delete the data sheet values of an instrument type."""

from django.db import transaction

from apriori.models import DataSheetValue
from calibrations.models import Run
from laboratory.errors import InUse, require
from laboratory.models import User
from laboratory.services import records


def save_value(actor: User, value: DataSheetValue) -> DataSheetValue:
    require(actor.may_calibrate)
    return records.save(actor, value)


@transaction.atomic
def delete_value(actor: User, value: DataSheetValue) -> None:
    require(actor.may_calibrate)
    if runs := Run.objects.filter(**{f"method__apriori__{value.characteristic}__record": value.record})[:10]:
        raise InUse(run.calibration for run in runs)
    records.delete(actor, value)
