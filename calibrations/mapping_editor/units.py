"""This module settles each column's unit, from what the file states, the mapping and the user's choice."""

from django.utils.translation import gettext as _

from calibrations.mapping_editor.edits import Values
from forcemath.units import MASS_AS_FORCE
from worksheets.mapped import Mapped
from worksheets.mapping import Column
from worksheets.units import same_unit


def with_units(mapped: Mapped, edits: Values) -> tuple[list[Column], list[str]]:
    """Return the mapping's columns with their units, and a doubt wherever the file contradicts the mapping.

    What a file states for a column depends on its role, so the mapping must have the user's roles already.
    """
    stated = {mapped.table.column_name(at): each for at, each in mapped.stated.items()}
    with_numbers = [each for each in mapped.mapping.columns if each.at in stated]

    def kind(column: Column) -> tuple[str, str, str]:
        return column.role, stated[column.at].unit, column.unit

    chosen = {
        each.at: unit
        for each in with_numbers
        if (unit := edits.get(f"unit-{each.at}")) in ("", *mapped.roles[mapped.index(each)].units)
    }
    # All series come from one display, so the first choice also holds for the columns that are like it.
    shared = {kind(each): chosen[each.at] for each in reversed(with_numbers) if each.at in chosen}
    settled, doubts = {}, []
    for column in with_numbers:
        own, unit = stated[column.at], chosen.get(column.at, shared.get(kind(column), column.unit))
        is_expected = not own.unit or any(same_unit(own.unit, each) for each in (unit, column.stated_unit))
        if unit and not is_expected and kind(column) not in shared:
            message = _("Cell %(cell)s gives the unit %(stated)s, which replaces the mapping’s %(unit)s.")
            doubts.append(message % {"cell": own.cell.address, "stated": own.unit[:40], "unit": unit})
            unit = ""
        # The answer that kg means force belongs to the mapping, so that a saved one does not ask again.
        force = MASS_AS_FORCE[own.unit] if own.unit in mapped.options.mass_as_force else ""
        if not unit and force in mapped.roles[mapped.index(column)].units:
            unit = force
        settled[column.at] = column.model_copy(update={"unit": unit, "stated_unit": own.unit[:1000]})
    return [settled.get(each.at, each) for each in mapped.mapping.columns], doubts
