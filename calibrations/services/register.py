"""These services save and delete customers, instrument types and instruments."""

from typing import TypeVar

from calibrations.models import Customer, Instrument, InstrumentType
from laboratory.errors import require
from laboratory.models import User
from laboratory.services import records

Entry = TypeVar("Entry", Customer, InstrumentType, Instrument)


def save(actor: User, entry: Entry) -> Entry:
    require(actor.may_calibrate)
    return records.save(actor, entry)


def delete(actor: User, entry: Customer | InstrumentType | Instrument) -> None:
    require(actor.may_calibrate)
    records.delete(actor, entry)
