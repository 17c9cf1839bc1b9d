"""This module stores a file's loadings as the cycles of a run."""

from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS
from procedures.cycles.files.forces_acted import Beside
from procedures.cycles.files.wanted import Wanted
from worksheets import FileReadings, Reader
from worksheets.errors import listed
from worksheets.loadings import Loadings, Point, Zeros
from worksheets.needs import StepNeeds
from worksheets.numbers import decimal_string
from worksheets.values import Values

_MAX_POSITION_NUMBER = 6


def reader(wanted: Wanted) -> Reader:
    needs = wanted.needs
    return Reader(needs, partial(_store, wanted, needs))


def _store(wanted: Wanted, needs: StepNeeds, values: Values) -> FileReadings:
    found = Loadings(values, needs)
    beside, cycles = Beside(found, wanted), []
    for index, (loading, position) in enumerate(zip(found.loadings, _positions(found, wanted), strict=True)):
        field = f"cycles.{index}"
        cycle: dict[str, Any] = {"position": decimal_string(position.normalize())}
        for name, zeros in zip(("zero", "second_zero"), loading.zeros, strict=False):
            cycle[name] = found.take(f"{field}.{name}", zeros.before, "reading")
            cycle[f"{name}_after"] = found.take(
                f"{field}.{name}_after", _return_zero(found, zeros), "reading"
            )
        for name, points in (("up", loading.up), ("down", loading.down)):
            # The top of a decreasing series is the increasing series' own, unless it is read again.
            last = len(found.steps) - 1 if name == "down" else None
            if points:
                cycle[name] = [
                    found.take(f"{field}.{name}.{step}", point, "reading", optional=step == last)
                    for step, point in enumerate(points)
                ]
        cycles.append(cycle | beside.read(field, loading))
    beside.note()
    return values.finished({"forces": found.forces, "cycles": cycles} | _last_preload(found, wanted))


def _return_zero(found: Loadings, zeros: Zeros) -> Point:
    """Find the zero after unloading, at either end of the decreasing column or below the increasing one."""
    rough = found.values.mapped.table.rough
    given = [(point, cell) for point in zeros.after if (cell := found.cell(point, "reading"))]
    before = found.cell(zeros.before, "reading")
    # Some tables repeat the starting zero above the decreasing series.
    if (
        len(given) > 1
        and before
        and given[-1][0].row is zeros.before.row
        and rough(given[-1][1]) == rough(before)
    ):
        given.pop()
    if not given:
        return zeros.after[0]
    (point, cell), *others = given
    for _point, other in (each for each in others if rough(each[1]) != rough(cell)):
        message = _(
            "Cells %(cell)s and %(other)s give different zero readings after the same decreasing "
            "series. Keep the one that was read after unloading."
        )
        found.report.refuse(cell, message, other=other.address)
    if point is not zeros.after[0]:
        found.report.notes.append(
            _("Cell %(cell)s was taken as the zero reading after unloading.") % cell.named
        )
    return point


def _last_preload(found: Loadings, wanted: Wanted) -> dict[str, Any]:
    """Read the zeros of the last preload: from their own column, or from the rows before the first series."""
    mapping, notes, first = found.values.mapped.mapping, found.report.notes, found.rounds[0][-1]
    earlier = [each for each in found.preloads if each.loaded[0].row.index < first.loaded[0].row.index]
    is_needed = LAYOUTS[wanted.sequence].reduced
    places = [(each, column) for column in mapping.having("preload") for each in reversed(found.rounds[0])]
    if is_needed and earlier:
        places += [(earlier[-1], column) for column in mapping.having("reading")[:1]]
    zeros: dict[str, str | None] = {}
    used = None
    for stretch, column in places:
        points = [
            Point(step and step.row, {"reading": column}) for step in (stretch.zero, stretch.zero_after)
        ]
        if not zeros and any(found.cell(point, "reading") for point in points):
            named = zip(("zero", "zero_after"), points, strict=True)
            zeros, used = (
                {name: found.take(f"last_preload.{name}", at, "reading") for name, at in named},
                stretch,
            )
    if used and used in earlier:
        notes.append(_("Rows %(rows)s were taken as the last preload.") % {"rows": used.rows})
    if skipped := [each.rows for each in found.preloads if each is not used]:
        notes.append(_("The preloads in rows %(rows)s were skipped.") % {"rows": listed(skipped)})
    if is_needed and not zeros:
        notes.append(_("The file has no zero readings of the last preload, which this sequence needs."))
    return {"last_preload": zeros} if zeros else {}


def _positions(found: Loadings, wanted: Wanted) -> list[Decimal]:
    """Return each cycle's position: the file's, or else the run's. Position 2 is a count, and not 2°."""
    stated = [each.position for each in found.loadings]
    angles = {each.angle for each in stated if each}
    if any(angles) and angles <= set(range(_MAX_POSITION_NUMBER + 1)):
        found.report.notes.append(
            _("The file numbers the mounting positions, and does not give their angles.")
        )
        stated = [None] * len(stated)
    usual = [Decimal(each) for each in wanted.positions or LAYOUTS[wanted.sequence].positions]
    positions: list[Decimal] = []
    for index, position in enumerate(stated):
        is_unmoved = index and usual[index] == usual[index - 1]
        positions.append(position.angle if position else positions[-1] if is_unmoved else usual[index])
        if position:
            found.values.cells[f"cycles.{index}.position"] = position.cell.address
        if position and abs(position.angle) > 360:
            found.report.refuse(
                position.cell, _("Cell %(cell)s: the mounting position is more than 360°. Correct it.")
            )
    if all(stated):
        note = _("The file gives the mounting positions %(positions)s.")
    else:
        note = _("The file does not give every mounting position. They were taken as %(positions)s.")
    found.report.notes.append(note % {"positions": listed(f"{decimal_string(each)}°" for each in positions)})
    return positions
