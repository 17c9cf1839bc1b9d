"""This module says what a run, or a document, expects of its file."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from forcemath.cycles import Mounting, mountings
from forcemath.dkd33.sequences import LAYOUTS
from worksheets import words
from worksheets.headings import Heading
from worksheets.needs import Plan, Role, Series, StepNeeds, saying, step_roles

LABELS: dict[str, StrOrPromise] = {
    "reading": _("Reading"),
    "acted": _("Force that acted"),
    "reference": _("Reference transducer"),
    "preload": _("Last preload"),
}
_INSTRUMENT = words.whole_words(r"item|instrument|device|gauge|\w*gerät")
_DEFLECTION = words.whole_words("x")
_OF_FORCE = (words.FORCE, words.MEASURED)
_ONLY_FORCE = words.whole_words(r"force|load(?! ?cell)|\w*kraft|last|fuerza")


@dataclass(frozen=True)
class Wanted:
    """`sequence` is a key of `LAYOUTS`. `forces` and `positions` apply where the file gives none."""

    sequence: str
    force_unit: str
    reading_unit: str
    forces: Sequence[str] = ()
    positions: Sequence[str] = ()
    typed_forces: bool = False
    reference_unit: str = ""
    """The unit of the reference transducer's readings, if there is one."""
    reference_in_second_machine: bool = False
    second_machine_from: float | None = None
    longer_sequence: str = ""
    """A file with more series is read as this one."""
    direction: str = ""
    capacity: float | None = None

    def mountings(self, forces: Sequence[str | Decimal]) -> list[Mounting]:
        return mountings([float(each) for each in forces], self.second_machine_from)

    def referenced(self, forces: Sequence[str | Decimal]) -> Mounting:
        """Return the mounting at whose steps the reference transducer is read."""
        return self.mountings(forces)[-1 if self.reference_in_second_machine else 0]

    @property
    def needs(self) -> StepNeeds:
        of_item = [saying(words.ITEM, _INSTRUMENT), _is_indication]
        reading = Role("reading", LABELS["reading"], self.reading_unit, "reading", of_item, _may_be_series)
        of_machine = [saying(words.REFERENCE, words.APPLIED, words.MACHINE)]
        acted = Role("acted", LABELS["acted"], self.force_unit, "force", of_machine, saying(*_OF_FORCE))
        of_reference = [saying(words.REFERENCE, but=[_ONLY_FORCE])]
        reference = Role("reference", LABELS["reference"], self.reference_unit, "display", of_reference)
        beside = [reference, acted] if self.reference_unit else [acted, reference]
        preload = Role("preload", LABELS["preload"], self.reading_unit, "reading")
        roles = [*step_roles(self.force_unit), reading, *beside]
        second = self.second_machine_from
        return StepNeeds(
            roles=[*roles, preload] if LAYOUTS[self.sequence].reduced else roles,
            main=reading,
            force_role=acted,
            plans=[_plan(each) for each in (self.sequence, self.longer_sequence) if each],
            forces=[Decimal(each) for each in self.forces],
            records_forces=self.typed_forces,
            parts=2 if second else 1,
            part_of=lambda force: int(bool(second and float(force) >= second * (1 - 1e-9))),
            direction=self.direction,
            capacity=self.capacity,
        )


def _is_indication(heading: Heading) -> bool:
    return heading.says(words.READING) or (heading.says(_DEFLECTION) and not heading.says(*_OF_FORCE))


def _may_be_series(heading: Heading) -> bool:
    is_series = heading.is_marked or heading.says(words.REPEAT)
    return heading.says(words.MEASURED) or (is_series and not heading.says(words.FORCE))


def _plan(sequence: str) -> Plan:
    layout = LAYOUTS[sequence]
    return [
        Series(name, int(name.strip("X′")), cycle + 1, way, way == "up" and cycle in (layout.repeated or ()))
        for name, cycle, way in ((each.name, each.cycle, each.direction) for each in layout.series)
    ]
