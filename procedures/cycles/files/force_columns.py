"""This module finds the columns of the force that acted, or of a reference transducer, and their series."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from procedures.cycles.files.wanted import Wanted
from worksheets.cells import Row
from worksheets.errors import FileError, listed
from worksheets.headings import FORCE, STEP, Heading, whole_words
from worksheets.kinds import is_missing, quantity
from worksheets.units import may_be_force

_NOMINAL = whole_words(
    r"f?nom|nominal|nenn\w*|f?soll\w*|set(?!\W*\d)|setpoint|target|vorgabe\w*|\w*stufen?|steps?"
)
_REFERENCE = whole_words(
    r"f?ref|reference|referenz\w*|bezugs\w*|vergleichs\w*|(?:standard|std)(?!\W*dev)|(?:kraft|transfer)?normal|master"
)
_OF_MACHINE = whole_words(
    r"f?act|acted|acting|applied|true|machine|maschine\w*|wirk\w+|aufgebracht\w*|wahre?r?"
)
# Beside a reference, these words head the instrument's own indication too.
_MEASURED = whole_words(r"actual|measured|real|effective|f?ist|ist(?:kraft|last|wert)|tats\w+|gemessen\w*")
_ITEM = whole_words(r"[ud]ut|item|instrument|device|gauge|prüfling\w*|\w*gerät|\w*gegenstand")
_DEFLECTION = whole_words(r"x")
_TRANSDUCER = whole_words(r"transducer|\w*aufnehmer|sensor|cell")
_FITTED = whole_words(r"fit(?:ted)?|interpol\w+|ausgleich\w*")
_WEIGHTS = whole_words(r"mass(?:es|en?)?|weights?|gewichte?")


class UnclearColumns(FileError):
    """A table is refused because its headings do not say what each column of forces is for."""


@dataclass(frozen=True)
class Columns:
    """`acted` and `reference` give the column beside each series, by the series' own column."""

    force: Heading
    series: list[Heading]
    acted: dict[int, Heading] = field(default_factory=dict)
    reference: dict[int, Heading] = field(default_factory=dict)


def says_acted(heading: Heading) -> bool:
    return _is_machines(heading) or bool(_MEASURED.search(heading.text) and not _NOMINAL.search(heading.text))


def names_force(heading: Heading) -> bool:
    return says_acted(heading) or any(FORCE.search(part) for part in heading.parts)


def units_of(heading: Heading, rows: list[Row]) -> list[str]:
    return heading.units or [unit for row in rows if (unit := quantity(row[heading.column]).unit)][:1]


def _is_machines(heading: Heading) -> bool:
    """Tell whether a heading names the machine or its standard, and so cannot be the instrument's."""
    text = heading.text
    return bool(_REFERENCE.search(text) or _OF_MACHINE.search(text)) and not _ITEM.search(text)


def _is_items(heading: Heading) -> bool:
    return (heading.is_reading or bool(_ITEM.search(heading.text))) and not _is_machines(heading)


def holds_reference(heading: Heading, rows: list[Row], wanted: Wanted) -> bool:
    if not (_REFERENCE.search(heading.text) and _is_machines(heading)):
        return False
    if units := units_of(heading, rows):
        return not any(map(may_be_force, units)) or may_be_force(wanted.reference_unit)
    if any(FORCE.search(_REFERENCE.sub("", part).strip()) for part in heading.parts):
        return False
    is_read = heading.is_reading or bool(_TRANSDUCER.search(heading.text))
    return bool(wanted.reference_unit) or (is_read and not wanted.shows_force)


def holds_forces(heading: Heading, rows: list[Row], wanted: Wanted) -> bool:
    units = units_of(heading, rows)
    if (units and not any(map(may_be_force, units))) or _WEIGHTS.search(heading.text):
        return False
    if units and not wanted.shows_force:
        return True
    return (names_force(heading) or bool(_NOMINAL.search(heading.text))) and not _is_items(heading)


def with_forces_beside(
    headings: list[Heading],
    rows: list[Row],
    wanted: Wanted,
    series_among: Callable[[list[Heading], Heading], list[Heading]],
) -> Columns | None:
    """Sort the columns of a table that has more on the force than its steps. Return None for any other."""
    usable = [each for each in headings if _may_vary(each, rows) and not _is_another(each)]
    references = [each for each in usable if holds_reference(each, rows, wanted)]
    forces = [each for each in usable if each not in references and holds_forces(each, rows, wanted)]
    forces = forces or [each for each in headings[:1] if STEP.search(each.text)]
    if not forces or len(forces + references) < 2:
        return None
    series = series_among([each for each in headings if each not in forces + references], forces[0])
    if wanted.shows_force and not series and (references or any(map(_is_machines, forces))):
        named = series = [each for each in forces if _MEASURED.search(each.text) and not _is_machines(each)]
        forces = [each for each in forces if each not in series]
    else:
        named = _named(series, forces[1:], wanted)
    # A lone further column in kN, which may hold anything, is not the force that acted.
    unworded = [each for each in forces if not (names_force(each) or each.is_series or _is_nominal(each))]
    if len(unworded) < max(len(named), 2) and [each.column for each in unworded] != [headings[0].column]:
        series, forces = series + unworded, [each for each in forces if each not in unworded]
    if len(references) != len(named) and not wanted.reference_unit:
        series, references = series + references, []
    if not (named and forces) or len(forces + references) < 2:
        return None

    steps, acted = _steps_and_acted(forces, len(named))
    found = Columns(steps, series, _paired(acted, named), _paired(references, named))
    for each in named if wanted.shows_force and acted else ():
        check_told_apart(found.acted[each.column], each)
    partners = found.acted or found.reference
    series = [_with_marks_of(partners.get(each.column, each), each) for each in series]
    return replace(found, series=sorted(series, key=lambda each: each.column))


def is_aside(heading: Heading) -> bool:
    return heading.is_aside or bool(_FITTED.search(heading.text))


def _is_another(heading: Heading) -> bool:
    return is_aside(heading) or heading.is_preload or heading.is_position


def _may_vary(heading: Heading, rows: list[Row]) -> bool:
    """Tell whether a column changes with the load, unlike one that repeats a capacity or an order number."""
    texts = [cell.text for row in rows if not is_missing(cell := row[heading.column])]
    return len(set(texts)) > 1 or len(texts) < len(rows)


def _named(series: list[Heading], beside: list[Heading], wanted: Wanted) -> list[Heading]:
    """Return the columns that are certainly series. If none is, "Force 1" and "Force 2" may be the series."""
    if named := [each for each in series if each.is_series or _is_items(each)]:
        return named
    if wanted.shows_force:
        return []
    in_own_unit = [each for each in series if each.units and not any(map(may_be_force, each.units))]
    return in_own_unit or (series if all(each.units for each in beside) else [])


def _is_nominal(heading: Heading) -> bool:
    return bool(_NOMINAL.search(heading.text))


def _steps_and_acted(forces: list[Heading], count: int) -> tuple[Heading, list[Heading]]:
    """Return the column that orders the rows, and those that belong to one of `count` series each."""
    nominal = [each for each in forces if _is_nominal(each)]
    others = [each for each in forces if each not in nominal]
    if len(forces) == 1:
        return forces[0], []
    if nominal and len(others) == count:
        return nominal[0], others
    if len(forces) == count and len({(_is_nominal(each), says_acted(each)) for each in forces}) == 1:
        return forces[0], forces
    if not nominal and len(forces) == count + 1:
        steps = min(forces, key=lambda each: (each.is_series, says_acted(each)))
        acted = [each for each in forces if each != steps]
        if not steps.is_series and (count > 1 or says_acted(acted[0]) > says_acted(steps)):
            return steps, acted
    raise several_forces(forces)


def several_forces(forces: list[Heading]) -> FileError:
    message = _(
        "Cells %(cells)s each head a column of forces. Keep one for the steps, headed “Nominal force”, and "
        "either no other or one headed “Force that acted” for each series. Head the readings “Reading” or "
        "X1, X2 and so on."
    )
    return UnclearColumns(message % {"cells": listed(each.cell.address for each in forces)})


def check_told_apart(force: Heading, series: Heading) -> None:
    """Refuse two columns in units of force unless a heading says which of them the instrument showed."""
    is_deflection = _DEFLECTION.search(series.text) and any(FORCE.search(part) for part in force.parts)
    if _is_machines(series) or not (_is_machines(force) or _is_items(series) or is_deflection):
        message = _(
            "Cells %(cell)s and %(other)s both head forces, and do not say which the instrument showed. "
            "Head one “Force that acted” and the other “Reading”."
        )
        raise UnclearColumns(message % {"cell": force.cell.address, "other": series.cell.address})


def _paired(beside: list[Heading], series: list[Heading]) -> dict[int, Heading]:
    """Give each series its column: the only one that its name fits, or else its neighbour."""
    if not beside:
        return {}
    fitting = [[each for each in beside if _may_belong(each, own)] for own in series]
    if len(beside) == len(series):
        if all(len(each) == 1 for each in fitting) and len({each[0] for each in fitting}) == len(series):
            return {own.column: each[0] for own, each in zip(series, fitting, strict=True)}
        in_order = sorted(beside + series, key=lambda each: each.column)
        if beside in (in_order[::2], in_order[1::2]) and all(map(_may_belong, beside, series)):
            return {own.column: each for own, each in zip(series, beside, strict=True)}
    message = _(
        "The columns of cells %(cells)s cannot be matched to the series. Put one beside each series, "
        "always on the same side, or name the series in each heading."
    )
    raise UnclearColumns(message % {"cells": listed(each.cell.address for each in beside)})


def _may_belong(beside: Heading, series: Heading) -> bool:
    marks = ((getattr(beside, name), getattr(series, name)) for name in ("number", "direction", "angle"))
    return all(one is None or other is None or one == other for one, other in marks)


def _with_marks_of(partner: Heading, series: Heading) -> Heading:
    """Add to a series' heading what only its partner's says. A merged heading is in the left cell alone."""
    marks = {"number": f"X{partner.number}", "direction": partner.direction, "angle": f"{partner.angle}°"}
    lacking = [name for name in marks if getattr(series, name) is None and getattr(partner, name) is not None]
    return replace(series, parts=(*(str(marks[name]) for name in lacking), *series.parts))
