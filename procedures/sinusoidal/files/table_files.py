"""This module reads tables of amplitudes and of resonance sweeps, whose columns it knows by heading."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import mean
from typing import Any

from django.utils.translation import gettext as _

from calibrations.models import Run
from forcemath.rounding import significant
from procedures.sinusoidal.files.units import known_unit, unit_after_name
from procedures.sinusoidal.readings import MAX_SCAN_POINTS, Load, Row, loads_of
from worksheets import FileError, Options
from worksheets.cells import Row as FileRow
from worksheets.errors import listed
from worksheets.kinds import is_missing
from worksheets.numbers import decimal_string
from worksheets.plain_table import read_plain_table
from worksheets.stated_units.in_headings import MAX_HEADING

DIGITS = 8
MASS_TOLERANCE = 0.01
MAX_TRIED_SHEETS = 4

_ACCELERATION = r"\bacc|beschl|m/s(²|\^?2)|^a ?\d*\b|^[ax] [tb]\b"
_TABLE = r"table|shaker|exciter|base|bottom|tisch|erreger|basis|fu(ß|ss)|unten|\b[ax] ?b\b"
# A column takes the first role whose pattern matches its heading.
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
_NOT_PEAK_REMARK = re.compile(r"\brms\b|effektivwert|peak.to.peak", re.I)
_NEGATED = re.compile(r"\b(?:not?|nicht|keine?)\s+[\w-]+", re.I)
# "Converted from RMS to peak", or a figure of the equipment such as "280 N rms".
_OF_SOMETHING_ELSE = re.compile(r"\d|spitzenwert|scheitel|\bpeak\b", re.I)
_UNITS = {
    "frequency": "Hz",
    "accelerations": "m/s²",
    "table": "m/s²",
    "mass": "kg",
    "ratio": "1",
    "k_corr": "1",
}


@dataclass(frozen=True)
class Wanted:
    table: str
    """The table is `points` or `sweep`."""
    signal_unit: str
    masses: dict[str, float]
    """These are the masses in kg, by the name of the load mass."""
    load: str | None = None
    """The rows belong to this load mass, unless a column of masses says otherwise."""

    @classmethod
    def of(cls, run: Run, load: Load, table: str) -> "Wanted":
        masses = {each.name: each.given["mass"] for each in loads_of(run.method) if each.group == load.group}
        return cls(table, run.reading_unit, masses, load.name)


def _role(heading: str) -> str:
    words = heading.replace("_", " ")
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words, re.I)), "other")


def read(content: bytes, name: str, wanted: Wanted, options: Options) -> dict[str, Any]:
    """Return a file's `rows`, which each name their load mass, and `notes`. Raise `FileError` if unfit."""
    reader = _open(content, name, wanted, options)
    row_of = reader.sweep_row if wanted.table == "sweep" else reader.point
    rows = [{"load": reader.load_of(row)} | row_of(row) for row in reader.table.rows]
    reader.table.report.stop_on_problems()
    return {"rows": rows, "notes": reader.table.report.distinct_notes}


def _open(content: bytes, name: str, wanted: Wanted, options: Options) -> "_Reader":
    """Open the file's table. Of several sheets, take the only one with the right headings unasked."""
    try:
        return _Reader(content, name, wanted, options)
    except FileError as error:
        if error.option != "sheet" or options.sheet or len(error.choices) > MAX_TRIED_SHEETS:
            raise
        fitting = []
        for sheet in error.choices:
            try:
                fitting.append(_Reader(content, name, wanted, replace(options, sheet=sheet)))
            except _OtherTable:
                continue
        if len(fitting) != 1:
            raise
        return fitting[0]


class _OtherTable(FileError):
    pass


class _Reader:
    def __init__(self, content: bytes, name: str, wanted: Wanted, options: Options) -> None:
        self.wanted, self.units = wanted, _UNITS | {"signal": wanted.signal_unit}
        self.table = read_plain_table(
            content, name, options, lambda text: _role(text) != "other", reading_unit=wanted.signal_unit
        )
        self.places: dict[str, list[int]] = {role: [] for role in _ROLES}
        for place in self.table.columns:
            self.places[_role(self.table.heading(place))].append(place)
        used = self._used_roles()
        self._check_headings(used)
        if "accelerations" in used:
            self._check_scan_points()
        if wanted.table == "points":
            self._check_remarks()
        self.table.report.stop_on_problems()
        for role in used:
            for place in self.places[role]:
                self.table.units.written[place] = self._written_unit(place)
            counted = MAX_SCAN_POINTS if role == "accelerations" else 1
            self.table.units.settle(self.places[role], self.units[role], counted)

    def _used_roles(self) -> list[str]:
        needed = ["frequency", "signal", "accelerations"]
        message = _("The table needs columns headed Frequency, Signal and Acceleration.")
        if self.wanted.table == "sweep":
            needed = ["frequency", *(["ratio"] if self.places["ratio"] else ["accelerations", "table"])]
            message = _("A sweep needs columns headed Frequency and Ratio, or both accelerations.")
        if not all(self.places[role] for role in needed):
            raise _OtherTable(message)
        if self.wanted.load is None and not self.places["mass"]:
            raise _OtherTable(_("The table needs columns headed: %(headings)s.") % {"headings": _("Mass")})
        return [*needed, "mass", *(["k_corr"] if self.wanted.table == "points" else [])]

    def _check_headings(self, used: list[str]) -> None:
        for role, places in self.places.items():
            for count, place in enumerate(places):
                cell = self.table.heading_cell(place)
                if role not in used:
                    self.table.report.notes.append(_("The column “%(text)s” was not used.") % cell.named)
                elif count >= (MAX_SCAN_POINTS if role == "accelerations" else 1):
                    self.table.report.refuse(cell, _("Cell %(cell)s: the heading “%(text)s” is there twice."))
                elif _NOT_PEAK.search(self.table.heading(place).replace("_", " ")):
                    self.table.report.refuse(cell, _("Cell %(cell)s: amplitudes must be peak values."))

    def _check_remarks(self) -> None:
        for cell in (cell for row in self.table.around for cell in row.cells.values()):
            rest, mentions = _NOT_PEAK_REMARK.subn("", _NEGATED.sub("", cell.text))
            if mentions and not _OF_SOMETHING_ELSE.search(rest):
                self.table.report.refuse(cell, _("Cell %(cell)s: amplitudes must be peak values."))

    def _check_scan_points(self) -> None:
        if len(scans := self.places["accelerations"]) > 1:
            headings = [self.table.heading(place) for place in scans]
            named = {"columns": listed(headings)}
            # To average the table's acceleration into that of the load would pass unnoticed.
            if len({re.sub(r"[\d\s]", "", each) for each in headings}) > 1:
                message = _(
                    "Scan points need headings that differ only by their number. These do not: %(columns)s."
                )
                self.table.report.problems.append(message % named)
            note = _("These columns are averaged as scan points: %(columns)s.")
            self.table.report.notes.append(note % named)

    def _written_unit(self, place: int) -> str:
        heading = self.table.heading(place)[:MAX_HEADING]
        if (match := _UNIT.search(heading)) and not (unit := match[1] or match[2]).isdigit():
            return "" if unit == "-" else known_unit(unit) or unit
        # In "m_t" and "a t" the t is the top mass, and no tonne.
        found = (unit_after_name(heading), self.table.units.written[place], *_PER_SECOND.findall(heading))
        return next((known_unit(each) or each for each in found if each not in ("", "t")), "")

    def value(self, row: FileRow, role: str, place: int | None = None) -> Decimal | None:
        """Return the row's value for a role in the run's units, or None if the cell is refused."""
        cell = row[self.places[role][0] if place is None else place]
        value = self.table.number(cell, self.units[role])
        if value is not None and value <= 0:
            self.table.report.refuse(cell, _("Cell %(cell)s: “%(text)s” is not above zero."))
            return None
        return value

    def text(self, row: FileRow, role: str, place: int | None = None) -> str | None:
        return None if (value := self.value(row, role, place)) is None else decimal_string(value)

    def _scans(self, row: FileRow) -> list[str | None]:
        """Return the row's accelerations. A scan point may be missing, but not all of them."""
        places = self.places["accelerations"]
        filled = [place for place in places if not is_missing(row[place])] or places[:1]
        used = [at for at in places if at <= filled[-1]]
        return [self.text(row, "accelerations", at) if at in filled else None for at in used]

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
        ratio = decimal_string(significant(mean(scans) / float(table), DIGITS)) if scans and table else None
        return {"frequency": frequency, "ratio": ratio}

    def load_of(self, row: FileRow) -> str | None:
        if not self.places["mass"] or (mass := self.value(row, "mass")) is None:
            return self.wanted.load
        masses = self.wanted.masses.items()
        near = [name for name, each in masses if abs(float(mass) / each - 1) <= MASS_TOLERANCE]
        if len(near) != 1:
            message = _("Cell %(cell)s: “%(text)s” is not the mass of exactly one load in the set-up.")
            self.table.report.refuse(row[self.places["mass"][0]], message)
        return next(iter(near), None)
