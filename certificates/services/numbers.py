"""These services give out certificate numbers."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.models import Certificate, NumberCounter
from laboratory import numbering
from laboratory.errors import Conflict
from laboratory.models import Laboratory
from laboratory.services import audit


def next_number(laboratory: Laboratory, day: date) -> str:
    """Take the next number. The counter is locked, and rolls back with the approval: no double, no gap."""
    start = 0 if NumberCounter.objects.exists() else laboratory.first_number - 1
    counter, _created = NumberCounter.objects.select_for_update().get_or_create(
        series=numbering.series(laboratory.number_pattern, day), defaults={"last": start}
    )
    counter.last += 1
    counter.save()
    number = numbering.number(laboratory.number_pattern, day, counter.last)
    if Certificate.objects.filter(number=number).exists():
        message = _(
            "The number %(number)s was given under an earlier pattern. An administrator must change it."
        )
        raise Conflict(message % {"number": number})
    return number


@transaction.atomic
def count_on(series: str, last: int) -> int:
    """Advance a series past numbers that were given elsewhere, never backwards, and return its count."""
    counter, _created = NumberCounter.objects.select_for_update().get_or_create(series=series)
    before, counter.last = counter.last, max(counter.last, last)
    counter.save()
    audit.changed(None, Laboratory.current(), {series: before}, {series: counter.last})
    return counter.last
