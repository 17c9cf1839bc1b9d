"""These services save and delete the laboratory's machines and amplifiers."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from calibrations.models import Amplifier, Machine, MachineRange
from forcemath.rounding import plain
from laboratory.errors import invalid, problems_of, require
from laboratory.models import User
from laboratory.services import audit, records


@transaction.atomic
def save_machine(
    actor: User, machine: Machine, ranges: list[MachineRange] | None, from_study: bool = False
) -> Machine:
    """Save a machine. `ranges` replaces all of its ranges, and None keeps them."""
    require(actor.may_keep_equipment)
    if ranges is not None and (problems := list(_range_problems(ranges))):
        raise invalid(problems)
    records.save(actor, machine)
    if ranges is not None:
        before = _range_values(machine)
        machine.ranges.all().delete()
        for each in ranges:
            each.machine = machine
            each.save()
        audit.changed(actor, machine, before, _range_values(machine))
        if before != _range_values(machine) and not from_study:
            audit.update(actor, machine, studies={})
    return machine


def _range_values(machine: Machine) -> dict[str, float | None]:
    return {
        f"ranges.{each.directions} {plain(each.lowest_force)}–{plain(each.highest_force)}, {symbol}/%": value
        for each in MachineRange.objects.filter(machine=machine)
        for symbol, value in (("W", each.expanded_pct), ("CMC", each.cmc_pct))
    }


def _range_problems(ranges: list[MachineRange]) -> Iterator[tuple[str, str]]:
    if not ranges:
        yield "ranges", _("Give at least one range: a run takes its uncertainty from there.")
    sound: list[MachineRange] = []
    for index, each in enumerate(ranges):
        try:
            each.full_clean(exclude=["machine"])
        except ValidationError as error:
            yield from ((f"ranges.{index}.{field}", message) for field, message in problems_of(error))
            continue
        if any(
            each.serves(other.directions)
            and each.lowest_force < other.highest_force
            and other.lowest_force < each.highest_force
            for other in sound
        ):
            yield f"ranges.{index}.lowest_force", _("This range overlaps another of the same direction.")
        sound.append(each)


def save_amplifier(actor: User, amplifier: Amplifier) -> Amplifier:
    require(actor.may_keep_equipment)
    return records.save(actor, amplifier)


def delete(actor: User, equipment: Machine | Amplifier) -> None:
    require(actor.may_keep_equipment)
    records.delete(actor, equipment)
