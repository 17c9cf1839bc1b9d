"""This module writes the blank workbook that a technician fills in at the shaker."""

from io import BytesIO

from django.utils.translation import gettext as _

from calibrations.models import Run
from procedures.sinusoidal import tables


def blank_workbook(run: Run) -> bytes:
    """Return an XLSX file with a sheet for the amplitudes of all load masses, and one for their sweeps."""
    from xlsxwriter import Workbook  # Most requests need no workbook.

    with Workbook(content := BytesIO(), {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for table, title in tables.TITLES.items():
            sheet, headings = book.add_worksheet(str(title)), [f"{_('Mass')} [kg]"]
            for column in tables.columns(run, table, []):
                unit = f" [{column.unit.format()}]" if column.unit else ""
                headings.append(f"{column.label}{unit}")
            for place, heading in enumerate(headings):
                sheet.write_string(0, place, heading, bold)
                sheet.set_column(place, place, len(heading) + 4)
            sheet.freeze_panes(1, 0)
    return content.getvalue()
