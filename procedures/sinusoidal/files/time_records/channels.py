"""This module recognises which column of a time record is which channel, and in what unit."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from django.utils.translation import gettext as _

from procedures.sinusoidal.files.time_records.table import MAX_COLUMNS, TimeTable
from procedures.sinusoidal.files.units import ACCELERATIONS, SECONDS, known_unit, unit_after_name
from worksheets.cells import Row
from worksheets.errors import FileError, listed
from worksheets.stated_units.factors import factor_in
from worksheets.stated_units.in_headings import written_unit
from worksheets.stated_units.in_remarks import remarks_in
from worksheets.units import same_unit

_TIME = re.compile(r"^(time|zeit|t\b)", re.I)
_SIGNAL = re.compile(r"signal|transducer|aufnehmer|force|kraft|load.?cell|^u_?f\b", re.I)
_TABLE = re.compile(r"table|shaker|exciter|base|tisch|erreger|basis|fu(ß|ss)|\b[ax]_?b\b", re.I)
_LOAD = re.compile(r"load|mass|\btop|scan|point|punkt|laser|vibrometer|last|\b[ax]_?t\b", re.I)
_ACCELERATION = re.compile(r"\bacc|beschl", re.I)


@dataclass(frozen=True)
class RecordColumns:
    """These are the columns that the user chose, counted from 1. The others are recognised by heading."""

    time: int | None = None
    signal: int | None = None
    accelerations: tuple[int, ...] = ()
    table: int | None = None
    """0 leaves the table's acceleration out."""
    time_unit: str = ""
    """This unit, like `acceleration_unit`, applies only to a column that states none."""
    acceleration_unit: str = ""


@dataclass(frozen=True)
class Channel:
    index: int
    heading: str
    unit: str
    has_unit_below: bool = False

    def __str__(self) -> str:
        return f"{self.index + 1} ({self.heading[:60]})" if self.heading else str(self.index + 1)


@dataclass(frozen=True)
class RecordChannels:
    times: list[Channel]
    """These are the time channels of the other three, which must agree."""
    signal: Channel
    accelerations: list[Channel]
    table: Channel | None


def to_si(channel: Channel, factors: dict[str, float], chosen: str, option: str) -> float:
    """Return the factor that turns the channel's values into SI units, or raise `FileError`."""
    if (unit := channel.unit or chosen) in factors:
        _refuse_factor(channel, unit)
        return factors[unit]
    named = {"column": channel, "unit": unit, "units": listed(factors)}
    if channel.unit:
        raise FileError(_("Column %(column)s is in %(unit)s, but must be in one of: %(units)s.") % named)
    message = _("Column %(column)s states no unit. Choose one of: %(units)s.") % named
    raise FileError(message, option=option, choices=factors)


def recognise(table: TimeTable, signal_unit: str, chosen: RecordColumns) -> RecordChannels:
    """Find the columns of time, signal and accelerations, or raise a `FileError` that asks for one."""
    every = _channels(table, signal_unit)
    numbers = [each for each in (chosen.time, chosen.signal, *chosen.accelerations) if each is not None]
    numbers += [chosen.table] if chosen.table else []
    for number in numbers:
        if not 1 <= number <= len(every):
            raise FileError(_("The record has no column %(column)s.") % {"column": number})
        if numbers.count(number) > 1:
            raise FileError(_("Column %(column)s is chosen for two channels.") % {"column": number})
    free = [each for each in every if each.index + 1 not in numbers]

    def ask(message: str, option: str, among: list[Channel]) -> FileError:
        among = among or every
        choices = [str(each.index + 1) for each in among]
        return FileError(message % {"columns": listed(among)}, option=option, choices=choices)

    def named(pattern: re.Pattern[str]) -> list[Channel]:
        return [each for each in free if not each.unit and pattern.search(each.heading)]

    times = [each for each in free if each.unit in SECONDS] or named(_TIME)
    times = [every[chosen.time - 1]] if chosen.time else times
    clocks = {} if chosen.time else table.channels.clocks
    if not clocks and (len(times) > 1 or not (times or table.channels.intervals)):
        raise ask(_("Choose the column with the time, among: %(columns)s."), "time", times)

    signals = [each for each in free if same_unit(each.unit, signal_unit)]
    signals = signals or [each for each in free if _SIGNAL.search(each.heading) and _may_be_signal(each)]
    signals = [every[chosen.signal - 1]] if chosen.signal else signals
    if len(signals) != 1:
        raise ask(_("Choose the column with the transducer’s signal, among: %(columns)s."), "signal", signals)
    (signal,) = signals
    _refuse_factor(signal, signal_unit)
    _check_signal_unit(signal, table, signal_unit)

    moving = [each for each in free if each.unit in ACCELERATIONS or each in named(_ACCELERATION)]
    moving = [each for each in moving if each != signal]
    tables = [each for each in moving if _TABLE.search(each.heading) and not _LOAD.search(each.heading)]
    loads = [every[number - 1] for number in chosen.accelerations]
    if not loads:
        loads = [each for each in moving if each not in tables]
        # To average the table's acceleration into that of the load would pass unnoticed at low frequencies.
        unclear = len(loads) > 1 and not all(_LOAD.search(each.heading) for each in loads)
        if not loads or unclear or any(_TABLE.search(each.heading) for each in loads):
            message = _("Choose the columns with the acceleration of the load mass, among: %(columns)s.")
            raise ask(message, "accelerations", loads)
    if chosen.table is not None:
        tables = [every[chosen.table - 1]] if chosen.table else []
    if len(tables) > 1:
        raise ask(_("Choose the column with the table’s acceleration, among: %(columns)s."), "table", tables)
    own = [clocks[each.index] for each in (signal, *loads, *tables) if each.index in clocks]
    times = [every[column] for column in dict.fromkeys(own)] or times
    return RecordChannels(times, signal, loads, next(iter(tables), None))


def _may_be_signal(channel: Channel) -> bool:
    return channel.unit not in SECONDS | ACCELERATIONS and not _ACCELERATION.search(channel.heading)


def _channels(table: TimeTable, signal_unit: str) -> list[Channel]:
    def unit_of(text: str) -> str | None:
        return signal_unit if text == signal_unit else known_unit(text)

    names, units = (table.header or [[]])[-1], []
    bare = [cell.strip("[]()- ") for cell in names]
    if len(table.header) > 1 and (table.log or any(map(unit_of, bare)) or not any(bare)):
        names, units = table.header[-2], bare
    channels = []
    for index, name, unit in zip_longest(range(table.width), names[: table.width], units[: table.width]):
        name = name or ""
        stated = (unit_of(unit) or unit) if unit else unit_after_name(name, unit_of)
        channels.append(Channel(index, name, stated or known_unit(_unit_in_heading(name)) or "", bool(unit)))
    return channels


def _unit_in_heading(name: str) -> str:
    """Return the unit written in a heading. In "a_t ch. 1" the t is the top mass, and no tonne."""
    return "" if (unit := written_unit([name])) == "t" else unit


def _check_signal_unit(signal: Channel, table: TimeTable, needed: str) -> None:
    """Refuse a signal that is scaled or in another unit. One without a unit is taken to have the run's."""
    titles = [Row.of(at, cells) for at, cells in enumerate(table.header) if signal.heading not in cells]
    remarks = [] if signal.unit else remarks_in([row for row in titles if row.cells])
    if any(each.has_factor for each in remarks):
        raise _scale_factor_error(signal, needed)
    remarked = (each.unit for each in remarks if each.about == "readings")
    unit = signal.unit or _unit_in_heading(signal.heading) or next(remarked, needed)
    if not same_unit(unit, needed):
        message = _("Column %(column)s is in %(unit)s, but the calibration’s signal is in %(expected)s.")
        raise FileError(message % {"column": signal, "unit": unit, "expected": needed})


def _refuse_factor(channel: Channel, unit: str) -> None:
    # Above a line of units, "Force 10 kN" is the name of a transducer.
    parts = [channel.heading, *([f"[{unit}]"] if channel.has_unit_below else [])]
    if factor_in(parts, unit, MAX_COLUMNS if unit in ACCELERATIONS else 0):
        raise _scale_factor_error(channel, unit)


def _scale_factor_error(channel: Channel, unit: str) -> FileError:
    message = _("Column %(column)s has a scale factor. Export the values in %(unit)s, without a factor.")
    return FileError(message % {"column": channel, "unit": unit})
