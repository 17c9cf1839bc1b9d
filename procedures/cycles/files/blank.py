"""This module writes the blank workbook that a technician fills in at the bench."""

import io
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS, SEQUENCES

_ACCENT, _MUTED, _LINE, _SHADE, _ENTRY = "#1F4E79", "#595959", "#BFC7D1", "#EEF1F5", "#FFFDF2"
_HEAD, _FIRST = 4, 8
_ROWS_WITHOUT_FORCES = 10


def blank_workbook(
    sequence: str, forces: list[str], force_unit: str, reading_unit: str, positions: Sequence[str] = ()
) -> bytes:
    """Return a blank XLSX file in the active language. Without `forces`, it has empty rows for them."""
    import xlsxwriter

    output = io.BytesIO()
    # A unit is the user's text, and must not become a formula or a link.
    settings = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, settings) as workbook:
        title = _("DKD-R 3-3, sequence %(sequence)s") % {"sequence": sequence}
        title = title if sequence in SEQUENCES else "ISO 376"
        workbook.set_properties({"title": title})
        sheet = workbook.add_worksheet(_("Readings")[:31])
        sheet.write(0, 0, title, workbook.add_format({"bold": True, "font_size": 15, "font_color": _ACCENT}))
        hint = workbook.add_format({"font_color": _MUTED})
        sheet.write(1, 0, _("Fill in the light cells with the readings as displayed."), hint)
        zeros = _("The first row is for the zero before loading, the last for the zero after unloading.")
        sheet.write(2, 0, zeros, hint)
        steps: list[float | None] = [float(force) for force in forces]
        steps = steps or [None] * _ROWS_WITHOUT_FORCES
        width = _write_table(workbook, sheet, sequence, [0, *steps, 0], force_unit, reading_unit, positions)
        sheet.set_column(0, width, 17)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(_FIRST, 1)
        sheet.set_selection(_FIRST, 1, _FIRST, 1)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEAD, _FIRST - 1)
    return output.getvalue()


def _write_table(
    workbook: Any,
    sheet: Any,
    sequence: str,
    forces: list[float | None],
    force_unit: str,
    reading_unit: str,
    positions: Sequence[str],
) -> int:
    def style(**properties: object) -> Any:
        return workbook.add_format({"border": 1, "border_color": _LINE, "valign": "vcenter"} | properties)

    name = style(bold=True, align="center", bg_color=_ACCENT, font_color="white", text_wrap=True)
    detail = style(align="center", bg_color=_SHADE, font_color=_MUTED)
    force, entry = style(bold=True, bg_color=_SHADE), style(bg_color=_ENTRY)
    last = len(forces) - 1

    # Without brackets, a unit such as "0.01 mm" would be read back as a reading.
    if reading_unit[:1].isdigit():
        reading_unit = f"[{reading_unit}]"
    layout = LAYOUTS[sequence]
    columns: list[tuple[list[str], range]] = []
    if layout.reduced:
        columns.append(([_("Last preload"), "", "", reading_unit], range(0, last + 1, last)))
    for series in layout.series:
        if series.direction == "down":
            direction, rows = _("decreasing"), range(1, last + 1)
        else:
            direction, rows = _("increasing"), range(last if series.cycle in layout.with_down else last + 1)
        position = (positions or layout.positions)[series.cycle]
        columns.append(([series.name, f"{position}°", direction, reading_unit], rows))

    for column, heading in enumerate([[_("Force"), "", "", force_unit], *(each[0] for each in columns)]):
        for row, text in enumerate(heading):
            sheet.write(_HEAD + row, column, text, detail if row else name)
    sheet.set_row(_HEAD, 32)
    for row, value in enumerate(forces):
        sheet.set_row(_FIRST + row, 20)
        sheet.write(_FIRST + row, 0, value, entry if value is None else force)
        for column, (heading, rows) in enumerate(columns, start=1):
            # The top of a decreasing series is the increasing series' own, unless it is read again.
            unread = row not in rows or (row == last - 1 and value is not None and heading[0].endswith("′"))
            sheet.write(_FIRST + row, column, "–" if unread else None, detail if unread else entry)
    rule = {"validate": "decimal", "criteria": "between", "minimum": -1e15, "maximum": 1e15}
    rule["error_message"] = _("Enter a number.")
    sheet.data_validation(_FIRST, 0, _FIRST + last, len(columns), rule)
    return len(columns)
