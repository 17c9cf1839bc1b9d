"""Tables of amplitudes and of resonance sweeps in a file, known by their headings."""

import re
from dataclasses import replace
from decimal import Decimal
from io import BytesIO
from statistics import mean
from typing import Any

from django.utils.translation import gettext as _

from calibrations.files import FileError, Options
from calibrations.files.cells import Row as FileRow
from calibrations.files.errors import listed
from calibrations.files.kinds import is_missing, quantity
from calibrations.files.plain_table import read_plain_table
from calibrations.files.time_records.channels import ACCELERATIONS, known_unit
from calibrations.files.units import same_unit
from calibrations.models import Run
from calibrations.sinusoidal import tables
from calibrations.sinusoidal.readings import MAX_SCAN_POINTS, Load, Row, loads_of
from forcemath.rounding import significant
from laboratory.numbers import stored

DIGITS = 8
MASS_TOLERANCE = 0.01
MAX_TRIED_SHEETS = 4

_ACCELERATION = r"\bacc|beschl|m/s(²|\^?2)|^a ?\d*\b|^[ax] [tb]\b"
_TABLE = r"table|shaker|exciter|base|bottom|tisch|erreger|basis|fu(ß|ss)|unten|\b[ax] ?b\b"
# The first that matches a heading names its column.
_ROLES = {
    "other": r"uncert|unsicher|deviation|abweich|std|phase|sensitiv|empfindl|%",
    "frequency": r"^f\b(?!.*\bk?N\b)|freq",
    "k_corr": r"\bk ?[ck]orr",
    "ratio": r"ratio\b|verh[aä]e?ltnis|transmiss",
    "table": rf"(?=.*({_ACCELERATION}))(?=.*({_TABLE}))",
    "accelerations": _ACCELERATION,
    "signal": r"signal|transducer|aufnehmer|^u ?f\b|mV/V",
    "mass": r"^((load )?mass|(last)?masse|m ?t)\b(?! *\d)",
}
_UNIT = re.compile(r"[\[(]([^\[\]()]+)[\])]\s*$|\s(?:in|/)\s+(\S+)\s*$")
_PER_SECOND = re.compile(r"[^\W\d_]+/s(?:²|\^?2)")
_NOT_PEAK = re.compile(r"rms\b|\beff(ektiv\w*)?\b|peak.to.peak|\b(pp|p-p|pk-pk|ss)\b", re.I)
_FACTORS: dict[str, dict[str, float]] = {
    "frequency": {"Hz": 1, "kHz": 1000},
    "accelerations": ACCELERATIONS,
    "table": ACCELERATIONS,
    "mass": {"kg": 1, "g": 0.001},
    "ratio": {"1": 1, "-": 1},
    "k_corr": {"1": 1, "-": 1},
}


def _role(heading: str) -> str:
    words = heading.replace("_", " ")
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words, re.I)), "other")


def read(run: Run, load: Load, table: str, content: bytes, name: str, options: Options) -> dict[str, Any]:
    """Rows that each name their load mass, and notes. A column of masses overrides `load`."""
    reader = _open(run, table, content, name, options)
    row_of = reader.sweep_row if table == "sweep" else reader.point
    rows = [{"load": reader.load_of(row, load)} | row_of(row) for row in reader.table.rows]
    reader.table.report.stop_on_problems()
    return {"rows": rows, "notes": reader.table.report.distinct_notes}


def _open(run: Run, table: str, content: bytes, name: str, options: Options) -> "_Reader":
    """Of several sheets, the one with the right headings needs no choosing."""
    try:
        return _Reader(run, table, content, name, options)
    except FileError as error:
        if error.option != "sheet" or options.sheet or len(error.choices) > MAX_TRIED_SHEETS:
            raise
        fitting = []
        for sheet in error.choices:
            try:
                fitting.append(_Reader(run, table, content, name, replace(options, sheet=sheet)))
            except _OtherTable:
                continue
        if len(fitting) != 1:
            raise
        return fitting[0]


class _OtherTable(FileError):
    pass


class _Reader:
    def __init__(self, run: Run, table: str, content: bytes, name: str, options: Options) -> None:
        self.run = run
        self.table = read_plain_table(content, name, options, lambda text: _role(text) != "other")
        self.places: dict[str, list[int]] = {role: [] for role in _ROLES}
        for place in self.table.columns:
            self.places[_role(self.table.heading(place))].append(place)
        self._require(table)

    def _require(self, table: str) -> None:
        needed = ["frequency", "signal", "accelerations"]
        message = _("The table needs columns headed Frequency, Signal and Acceleration.")
        if table == "sweep":
            needed = ["frequency", *(["ratio"] if self.places["ratio"] else ["accelerations", "table"])]
            message = _("A sweep needs columns headed Frequency and Ratio, or both accelerations.")
        if not all(self.places[role] for role in needed):
            raise _OtherTable(message)
        used = [*needed, "mass", *(["k_corr"] if table == "points" else [])]
        for role, places in self.places.items():
            for count, place in enumerate(places):
                cell = self.table.heading_cell(place)
                if role not in used:
                    self.table.report.notes.append(_("The column “%(text)s” was not used.") % cell.named)
                elif count >= (MAX_SCAN_POINTS if role == "accelerations" else 1):
                    self.table.report.refuse(cell, _("Cell %(cell)s: the heading “%(text)s” is there twice."))
                elif _NOT_PEAK.search(self.table.heading(place).replace("_", " ")):
                    self.table.report.refuse(cell, _("Cell %(cell)s: amplitudes must be peak values."))
        if len(scans := self.places["accelerations"]) > 1 and "accelerations" in used:
            headings = [self.table.heading(place) for place in scans]
            named = {"columns": listed(headings)}
            # To average the table's acceleration into that of the load would pass unnoticed.
            if len({re.sub(r"[\d\s]", "", each) for each in headings}) > 1:
                message = _(
                    "Scan points need headings that differ only by their number. These do not: %(columns)s."
                )
                self.table.report.problems.append(message % named)
            self.table.report.notes.append(
                _("These columns are averaged as scan points: %(columns)s.") % named
            )
        self.table.report.stop_on_problems()

    def _stated_unit(self, place: int) -> str:
        heading = self.table.heading(place)
        if (match := _UNIT.search(heading)) and not (unit := match[1] or match[2]).isdigit():
            return known_unit(unit) or unit
        endings = (heading[gap.end() :] for gap in re.finditer(r"[\s_/]+", heading[:200]))
        if ending := next(filter(None, map(known_unit, endings)), ""):
            return ending
        # In "m_t" and "a t" the t is the top mass, and no tonne.
        written = "" if self.table.units[place] == "t" else self.table.units[place]
        written = written or next(iter(_PER_SECOND.findall(heading[:200])), "")
        return known_unit(written) or written

    def value(self, row: FileRow, role: str, place: int | None = None) -> Decimal | None:
        """In the run's units. None if the cell is refused."""
        cell = row[self.places[role][0] if place is None else place]
        if (value := self.table.number(cell)) is None:
            return None
        own = quantity(cell).unit
        unit, factors = own or self._stated_unit(cell.column), _FACTORS.get(role, {self.run.reading_unit: 1})
        needed = next(iter(factors))
        self.table.check_scale(cell.column, needed)
        scale = next((each for name, each in factors.items() if same_unit(name, unit or needed)), None)
        if scale is None:
            named = (cell if own else self.table.heading_cell(cell.column)).named
            message = _("Cell %(cell)s: the unit is %(stated)s, and %(unit)s is needed.")
            self.table.report.problems.append(message % (named | {"stated": unit, "unit": needed}))
            return None
        if value <= 0:
            self.table.report.refuse(cell, _("Cell %(cell)s: “%(text)s” is not above zero."))
            return None
        if scale != 1:
            note = _("Values in %(stated)s were converted to %(unit)s.") % {"stated": unit, "unit": needed}
            self.table.report.notes.append(note)
        return value if scale == 1 else (value * Decimal(str(scale))).normalize()

    def text(self, row: FileRow, role: str, place: int | None = None) -> str | None:
        return None if (value := self.value(row, role, place)) is None else stored(value)

    def _scans(self, row: FileRow) -> list[str | None]:
        """A scan point may be missing, but not all of them."""
        places = self.places["accelerations"]
        filled = [place for place in places if not is_missing(row[place])] or places[:1]
        return [
            self.text(row, "accelerations", at) if at in filled else None for at in places if at <= filled[-1]
        ]

    def point(self, row: FileRow) -> Row:
        corrected = any(not is_missing(row[place]) for place in self.places["k_corr"])
        return {
            "frequency": self.text(row, "frequency"),
            "signal": self.text(row, "signal"),
            "accelerations": self._scans(row),
            "k_corr": self.text(row, "k_corr") if corrected else None,
        }

    def sweep_row(self, row: FileRow) -> Row:
        frequency = self.text(row, "frequency")
        if self.places["ratio"]:
            return {"frequency": frequency, "ratio": self.text(row, "ratio")}
        scans, table = [float(each) for each in self._scans(row) if each], self.value(row, "table")
        ratio = stored(significant(mean(scans) / float(table), DIGITS)) if scans and table else None
        return {"frequency": frequency, "ratio": ratio}

    def load_of(self, row: FileRow, chosen: Load) -> str:
        if not self.places["mass"] or (mass := self.value(row, "mass")) is None:
            return chosen.name
        mounted = [each for each in loads_of(self.run.method) if each.group == chosen.group]
        near = [each for each in mounted if abs(float(mass) / each.given["mass"] - 1) <= MASS_TOLERANCE]
        if len(near) != 1:
            message = _("Cell %(cell)s: “%(text)s” is not the mass of exactly one load in the set-up.")
            self.table.report.refuse(row[self.places["mass"][0]], message)
        return near[0].name if near else chosen.name


def blank_workbook(run: Run) -> bytes:
    """A sheet for the amplitudes of all load masses, and one for their sweeps."""
    from xlsxwriter import Workbook  # Most requests need no workbook.

    with Workbook(content := BytesIO(), {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for table, title in tables.TITLES.items():
            sheet, headings = book.add_worksheet(str(title)), [f"{_('Mass')} [kg]"]
            for column in tables.columns(run, table, []):
                headings.append(
                    f"{column.label} [{column.unit.format()}]" if column.unit else str(column.label)
                )
            for place, heading in enumerate(headings):
                sheet.write_string(0, place, heading, bold)
                sheet.set_column(place, place, len(heading) + 4)
            sheet.freeze_panes(1, 0)
    return content.getvalue()
