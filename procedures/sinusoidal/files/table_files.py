"""This module reads tables of amplitudes and of resonance sweeps, whose columns it knows by heading."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from statistics import mean
from typing import Any

from django.utils.translation import gettext as _

from calibrations.models import Run
from forcemath.rounding import significant
from procedures.sinusoidal.files.units import known_unit, unit_after_name
from procedures.sinusoidal.labels import ROLE_LABELS
from procedures.sinusoidal.readings import MAX_SCAN_POINTS, Load, Row, loads_of
from worksheets import FileError, FileReadings, Options, Reader
from worksheets.cells import Row as FileRow
from worksheets.errors import listed
from worksheets.headings import Heading
from worksheets.kinds import is_missing
from worksheets.mapping import Column
from worksheets.needs import Needs, Role
from worksheets.numbers import decimal_string
from worksheets.stated_units.in_headings import MAX_HEADING
from worksheets.values import Values

DIGITS = 8
MASS_TOLERANCE = 0.01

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


def reader(wanted: Wanted) -> Reader:
    """Return the reader of a table's `rows`, which each name their load mass."""
    units, is_sweep = _UNITS | {"signal": wanted.signal_unit}, wanted.table == "sweep"
    roles = [
        Role(
            key,
            label,
            units[key],
            names=[partial(_is_headed, key)],
            most=MAX_SCAN_POINTS if key == "accelerations" else 1,
            unit_in=_written_unit,
        )
        for key, label in ROLE_LABELS.items()
        if key not in (("signal", "k_corr") if is_sweep else ("ratio", "table"))
    ]
    either = [{"ratio"}, {"accelerations", "table"}] if is_sweep else [{"signal", "accelerations"}]
    both = {"frequency", "mass"} if wanted.load is None else {"frequency"}
    needs = Needs(roles=roles, required=[each | both for each in either])
    return Reader(needs, lambda values: _Rows(values, wanted).stored())


def read(content: bytes, name: str, wanted: Wanted, options: Options) -> dict[str, Any]:
    found = reader(wanted).read_file(content, name, options)
    return {"rows": found.readings["rows"], "notes": found.notes}


def _is_headed(role: str, heading: Heading) -> bool:
    return _role(" ".join(heading.parts)[: 2 * MAX_HEADING]) == role


def _written_unit(heading: Heading, written: str) -> str:
    text = " ".join(heading.parts)[:MAX_HEADING]
    if (match := _UNIT.search(text)) and not (unit := match[1] or match[2]).isdigit():
        return "" if unit == "-" else known_unit(unit) or unit
    # In "m_t" and "a t" the t is the top mass, and no tonne.
    found = (unit_after_name(text), written, *_PER_SECOND.findall(text))
    return next((known_unit(each) or each for each in found if each not in ("", "t")), "")


class _Rows:
    def __init__(self, values: Values, wanted: Wanted) -> None:
        self.values, self.wanted, self.report = values, wanted, values.report
        self.places = {role: values.mapped.mapping.having(role) for role in _ROLES}

    def stored(self) -> FileReadings:
        self._check_peak_values()
        if not self.places["ratio"]:
            self._check_scan_points()
        row_of = self.sweep_row if self.wanted.table == "sweep" else self.point
        rows = [{"load": self.load_of(row)} | row_of(row) for row in self.values.mapped.body]
        return self.values.finished({"rows": rows})

    def _check_peak_values(self) -> None:
        mapped, message = self.values.mapped, _("Cell %(cell)s: amplitudes must be peak values.")
        for heading in (mapped.table.headings[at] for at in mapped.roles):
            if _NOT_PEAK.search(heading.text.replace("_", " ")):
                self.report.refuse(heading.cell, message)
        for cell in (cell for row in mapped.around for cell in row.cells.values()):
            rest, mentions = _NOT_PEAK_REMARK.subn("", _NEGATED.sub("", cell.text))
            if mentions and not _OF_SOMETHING_ELSE.search(rest) and self.wanted.table == "points":
                self.report.refuse(cell, message)

    def _check_scan_points(self) -> None:
        if len(scans := self.places["accelerations"]) > 1:
            named = {"columns": listed(each.heading.replace(" | ", " ") or each.at for each in scans)}
            # To average the table's acceleration into that of the load would pass unnoticed.
            is_alike = len({re.sub(r"[\d\s]", "", each.heading) for each in scans}) == 1
            if not (is_alike or self.values.mapped.is_confirmed):
                message = _(
                    "Scan points need headings that differ only by their number. These do not: %(columns)s."
                )
                raise FileError(message % named, option="mapping")
            self.report.notes.append(_("These columns are averaged as scan points: %(columns)s.") % named)

    def value(self, row: FileRow, role: str, place: Column | None = None) -> Decimal | None:
        """Return the row's value for a role in the run's units, or None if the cell is refused."""
        value = self.values.number(row, column := place or self.places[role][0])
        if value is not None and value <= 0:
            self.report.refuse(
                self.values.cell(row, column), _("Cell %(cell)s: “%(text)s” is not above zero.")
            )
            return None
        return value

    def text(self, row: FileRow, role: str, place: Column | None = None) -> str | None:
        return None if (value := self.value(row, role, place)) is None else decimal_string(value)

    def _scans(self, row: FileRow) -> list[str | None]:
        """Return the row's accelerations. A scan point may be missing, but not all of them."""
        places = self.places["accelerations"]
        filled = [place for place in places if not is_missing(self.values.cell(row, place))] or places[:1]
        used = places[: places.index(filled[-1]) + 1]
        return [self.text(row, "accelerations", at) if at in filled else None for at in used]

    def point(self, row: FileRow) -> Row:
        corrected = any(not is_missing(self.values.cell(row, place)) for place in self.places["k_corr"])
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
            self.report.refuse(self.values.cell(row, self.places["mass"][0]), message)
        return next(iter(near), None)
