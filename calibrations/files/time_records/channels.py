"""Which column of a time record is which channel, and in what unit."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import zip_longest

from django.utils.translation import gettext as _

from calibrations.files.errors import FileError, listed
from calibrations.files.time_records.table import TimeTable
from calibrations.files.units import same_unit, unit_named

SECONDS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}
ACCELERATIONS = {"m/s²": 1.0, "mm/s²": 1e-3, "g": 9.80665}
_SPELLINGS = {
    **dict.fromkeys(("s", "sec", "sek", "seconds", "sekunden"), "s"),
    **dict.fromkeys(("ms", "msec"), "ms"),
    **dict.fromkeys(("μs", "us"), "µs"),
    **dict.fromkeys(("m/s2", "m/s/s", "ms-2", "m/sec2"), "m/s²"),
    **dict.fromkeys(("mm/s2", "mm/s/s", "mms-2"), "mm/s²"),
    **dict.fromkeys(("g", "gn"), "g"),
}
_BRACKETED = re.compile(r"[\[(]([^\[\]()]+)[\])]$")
_TIME = re.compile(r"^(time|zeit|t\b)", re.I)
_SIGNAL = re.compile(r"signal|transducer|aufnehmer|force|kraft|load.?cell|^u_?f\b", re.I)
_TABLE = re.compile(r"table|shaker|exciter|base|tisch|erreger|basis|fu(ß|ss)|\b[ax]_?b\b", re.I)
_LOAD = re.compile(r"load|mass|\btop|scan|point|punkt|laser|vibrometer|last|\b[ax]_?t\b", re.I)
_ACCELERATION = re.compile(r"\bacc|beschl", re.I)


@dataclass(frozen=True)
class RecordColumns:
    """The caller's choices. Columns count from 1; what is left out is recognised by its heading."""

    time: int | None = None
    signal: int | None = None
    accelerations: tuple[int, ...] = ()
    table: int | None = None
    """0 leaves the table's acceleration out."""
    time_unit: str = ""
    """Like `acceleration_unit`, only for a column that states none."""
    acceleration_unit: str = ""


@dataclass(frozen=True)
class Channel:
    index: int
    heading: str
    unit: str

    def __str__(self) -> str:
        return f"{self.index + 1} ({self.heading[:60]})" if self.heading else str(self.index + 1)


@dataclass(frozen=True)
class RecordChannels:
    time: Channel | None
    signal: Channel
    accelerations: list[Channel]
    table: Channel | None


def known_unit(text: str) -> str | None:
    plain = re.sub(r"[\s^*·]", "", unicodedata.normalize("NFKC", text)).replace("−", "-").replace("_", "/")
    return _SPELLINGS.get(plain.lower()) or unit_named(text) or ("pC" if plain == "pC" else None)


def factor(channel: Channel, factors: dict[str, float], chosen: str, option: str) -> float:
    """What gives the channel's values in SI units."""
    if (unit := channel.unit or chosen) in factors:
        return factors[unit]
    named = {"column": channel, "unit": unit, "units": listed(factors)}
    if channel.unit:
        raise FileError(_("Column %(column)s is in %(unit)s, but must be in one of: %(units)s.") % named)
    message = _("Column %(column)s states no unit. Choose one of: %(units)s.") % named
    raise FileError(message, option=option, choices=factors)


def recognise(table: TimeTable, signal_unit: str, chosen: RecordColumns) -> RecordChannels:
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
    if len(times) > 1 or not (times or table.intervals):
        raise ask(_("Choose the column with the time, among: %(columns)s."), "time", times)

    signals = [each for each in free if same_unit(each.unit, signal_unit)]
    signals = signals or [each for each in free if _SIGNAL.search(each.heading) and _may_be_signal(each)]
    signals = [every[chosen.signal - 1]] if chosen.signal else signals
    if len(signals) != 1:
        raise ask(_("Choose the column with the transducer’s signal, among: %(columns)s."), "signal", signals)
    (signal,) = signals
    if signal.unit and not same_unit(signal.unit, signal_unit):
        raise FileError(
            _("Column %(column)s is in %(unit)s, but the calibration’s signal is in %(expected)s.")
            % {"column": signal, "unit": signal.unit, "expected": signal_unit}
        )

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
    return RecordChannels(next(iter(times), None), signal, loads, next(iter(tables), None))


def _may_be_signal(channel: Channel) -> bool:
    return channel.unit not in SECONDS | ACCELERATIONS and not _ACCELERATION.search(channel.heading)


def _channels(table: TimeTable, signal_unit: str) -> list[Channel]:
    def unit_of(text: str) -> str | None:
        return signal_unit if text == signal_unit else known_unit(text)

    names, units = (table.header or [[]])[-1], []
    bare = [cell.strip("[]()- ") for cell in names]
    if len(table.header) > 1 and (table.intervals or any(map(unit_of, bare)) or not any(bare)):
        names, units = table.header[-2], bare
    channels = []
    for index, name, unit in zip_longest(range(table.width), names[: table.width], units[: table.width]):
        name = name or ""
        if not unit:
            # "Time [s]", "Time in s", "Time / s" or "time_s"; but "Load mass (2)" names no unit.
            bracketed = _BRACKETED.search(name)
            endings = [name[gap.end() :] for gap in re.finditer(r"[\s_]+|/", name[:200])]
            stated = [bracketed[1].strip()] if bracketed else endings
            unit = next(filter(unit_of, stated), "")
            if not unit and bracketed and (name.endswith("]") or "/" in bracketed[1]):
                unit = bracketed[1]
        channels.append(Channel(index, name, unit_of(unit) or unit))
    return channels
