"""This module gives each line of a sheet its controls, and each cell that a message names its mark."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calibrations.mapping_editor.editor import Editor, key_of
from calibrations.mapping_editor.edits import state_of
from calibrations.mapping_editor.sheet_view import Line, Select, SheetView
from laboratory.wording import typed
from worksheets.cells import line_index
from worksheets.mapped import Mapped
from worksheets.mapping import IGNORED, Column

TINTS = 8
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]+)$")


def editor_context(editor: Editor, marks: Mapping[str, str], opened: str) -> dict[str, Any]:
    """Return what the editor's template shows. `marks` gives the kind of mark by the address of a cell."""
    mapped = editor.mapped
    columns = mapped.mapping.columns if mapped else []
    roles = {each.at: _role_line(editor, each) for each in columns}
    doubted = dict.fromkeys(_cells_named(mapped.doubts if mapped else []), "doubted")
    refused = dict.fromkeys(_cells_named(editor.refusal.problems if editor.refusal else []), "refused")
    marks = {**doubted, **marks, **refused}
    places = ((_ADDRESS.search(address), kind) for address, kind in marks.items())
    marked = {(int(at[2]) - 1, line_index(at[1])): kind for at, kind in places if at}
    sheet = SheetView(editor.sheet, roles, _record_lines(mapped) if mapped else {}, marked, opened)
    found = editor.found()
    if mapped and mapped.mapping.capacity:
        found["capacity"] = typed(mapped.mapping.capacity)
    has_per_cent = any((each.unit or each.stated_unit) == "%" for each in columns if each.role == "step")
    if step := editor.reader.needs.role("step"):
        editor.form["capacity"].label = f"{editor.form['capacity'].label} in {step.unit}"
    for name, is_open in (("table", editor.is_table_open), ("capacity", "capacity" not in found)):
        if is_open:
            editor.form.fields[name].widget.attrs["class"] = "unsure"
    shown = editor.form.show(found, has_per_cent) | {each.name: each.value for each in sheet.selects}
    return {
        "editor": editor,
        "refusal": editor.refusal,
        "sheet": sheet,
        "state": state_of(editor.edits, shown),
    }


def _cells_named(messages: list[str]) -> Iterable[str]:
    """Return the addresses of the cells that the messages name."""
    return re.findall(r"(?i:cell|zelle) (?:[^!:\n]{1,31}!)?([A-Z]{1,3}[0-9]+)\b", "\n".join(messages))


def _role_line(editor: Editor, column: Column) -> Line:
    names, needs = {"at": column.at}, editor.reader.needs
    choices = {key: each.label for key, each in editor.choices.items()} | {
        key_of(column): editor.label_of(column)
    }
    selects = [Select(f"role-{column.at}", _("Role of %(at)s") % names, key_of(column), choices)]
    role = needs.role(column.role)
    if role and role.unit:
        default = column.stated_unit or role.unit
        units = {"": default} | {each: each for each in [*role.units, column.unit] if each}
        if column.unit != default:
            units.pop(default, None)
        selects.append(Select(f"unit-{column.at}", _("Unit of %(at)s") % names, column.unit, units))
    tint = f"role-{list(needs.roles).index(role) % TINTS}" if role else IGNORED
    return Line(column.at, tint, selects, not column.is_told)


def _record_lines(mapped: Mapped) -> dict[str, Line]:
    lines = {row.name: Line(row.name, "head") for row in mapped.table.head}
    read = {row.name for row in mapped.body}
    for row in mapped.table.rows:
        role = mapped.row_role(row)
        unset = pgettext("role of a row", "Read") if row.name in read or role else _("Not read")
        choices = {"": unset, "zero": pgettext("role of a row", "Zero"), IGNORED: _("Ignored")}
        if not mapped.needs.role("step"):
            del choices["zero"]
        select = Select(f"row-{row.name}", _("Role of %(at)s") % {"at": row.name}, role, choices)
        lines[row.name] = Line(row.name, "read" if row.name in read else IGNORED, [select])
    return lines
