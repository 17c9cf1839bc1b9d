"""This module recognises the text files of catman and LabVIEW (.lvm), and describes their heads.

It splits only the lines of a head, so that it also serves records of a million lines.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice, pairwise, zip_longest

from worksheets.formats.delimited import is_samples, split_line, too_few_headings
from worksheets.limits import MAX_COLUMNS
from worksheets.numbers import interpretations

OVERFLOW_MARK = -1_000_000
TITLE_LINES = 6

_RATE = r"\s[-–]\s\w+\s?(?:sample\srate|messrate)"
_CATMAN = re.compile(r'[\t;,|" ]*HBM_CATMAN_DATAFILE')
# An export without a head begins with the channels' names.
_TIME_CHANNEL = re.compile(rf"(?:Time|Zeit)\s+\d+{_RATE}", re.I)
_SUFFIX = re.compile(rf"{_RATE}|\bCH\s?=\s?\d+", re.I)
_COUNT = re.compile(r"\W*(CHANNELS|SEPARATOR|MAXLINES)\W+(\d{1,9})")
_INTERVAL = re.compile(r"dt\s*=\s*(\S+?)\s*([mµμu]?s)")
_DESCRIPTION_LINES = 40
_LVM = re.compile(r'[\t;,|" ]*LabVIEW\sMeasurement"?(?:[\t;,|]|\s*$)')
_LVM_SEPARATOR = re.compile(r'\W*(?:Writer_Version|Separator)"? *([^\w"])')
_LVM_TAG = re.compile(
    r'[\t;,|" ]*+(LabVIEW Measurement|Channels|Notes|Test_(?:Name|Series|Numbers)|UUT_(?:Name|[MS]/N)'
    r'|X_Value|\*\*\*(?:End_of_Header|Start_Special|End_Special)\*\*\*)(?:[\t;,|"]| *$)'
)
_SECONDS = {"s": 1.0, "ms": 1e-3, **dict.fromkeys(("µs", "μs", "us"), 1e-6)}


@dataclass(frozen=True)
class Segment:
    """A segment is a line of channel names and the samples below it. Lines and columns count from 0."""

    line: int
    names: list[str]
    units: list[str]
    intervals: dict[int, float]
    """This is the stated sampling interval of each column, in seconds."""
    clocks: dict[int, int]
    """This is the column of each channel's own time channel."""
    samples: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Log:
    """A log begins at line `first`. Any lines above it are titles that someone has added."""

    first: int
    is_catman: bool
    separator: str
    segments: list[Segment]


def first_line(lines: Iterable[str]) -> int | None:
    """Return the line at which a logger's export begins, or None if the lines are no such export."""
    filled = islice(((at, line) for at, line in enumerate(lines) if line.strip('\t;,|" ')), TITLE_LINES)
    marks = (_CATMAN.match, _LVM.match, _TIME_CHANNEL.search)
    return next((at for at, line in filled if any(mark(line) for mark in marks)), None)


def describe(lines: Sequence[str]) -> Log | None:
    """Describe a logger's export, or return None for any other file."""
    if (first := first_line(lines)) is None:
        return None
    filled = [at for at in range(first, len(lines)) if lines[at].strip('\t;,|" ')]
    is_catman = not _LVM.match(lines[first])
    separator, segments = (_catman if is_catman else _lvm)(lines, filled)
    segments = [each for each in segments if each.samples]
    for each in segments:
        width = len(split_line(lines[each.samples[-1]], separator)) if separator in ", " else 0
        if 0 < len(each.names) < max(width, len(each.units)):
            raise too_few_headings(each.samples[-1] + 1)
    return Log(first, is_catman, separator, segments)


def overflows(values: Iterable[float]) -> Iterator[int]:
    """Yield where a catman channel has overflowed: at each mark that the values beside it do not lead to.

    So the step from -800 000 N to -1 000 000 N is a force, and that from -400 000 N or -2 mV/V is none.
    """
    runs = [(value, [at for at, _value in run]) for value, run in groupby(enumerate(values), lambda x: x[1])]
    levels = [0.0, 0.0, *(value for value, _places in runs), 0.0, 0.0]
    for at, (value, places) in enumerate(runs, start=2):
        if value == OVERFLOW_MARK and not any(_leads(levels[at + 2 * to], levels[at + to]) for to in (-1, 1)):
            yield from places


def unescape(text: str) -> str:
    """Restore the characters that LabVIEW writes as a backslash and a code, such as 2C for a comma."""
    return re.sub(r"\\(09|0A|0D|2C|3B|5C)", lambda code: chr(int(code[1], 16)), text, flags=re.I)


def _leads(far: float, near: float) -> bool:
    step = abs(near - far) if far != OVERFLOW_MARK else 0
    return near <= OVERFLOW_MARK / 2 and abs(near - OVERFLOW_MARK) <= max(2 * step, -OVERFLOW_MARK / 20)


def _seconds(number: str, unit: str) -> float:
    return float(min(interpretations(number).values(), default=0)) * _SECONDS.get(unit, 0)


def _catman(lines: Sequence[str], filled: list[int]) -> tuple[str, list[Segment]]:
    """Describe each export in the file, since people paste one below another."""
    starts = [0, *(place for place, at in enumerate(filled) if place and "HBM_CATMAN_" in lines[at])]
    separator, segments = "", []
    for start, end in zip_longest(starts, starts[1:]):
        part = filled[start:end]
        counts = {place: match for place, at in enumerate(part[:8]) if (match := _COUNT.match(lines[at]))}
        stated = {match[1]: int(match[2]) for match in counts.values()}
        if part := part[max(counts, default=0) + bool(_CATMAN.match(lines[part[0]])) :]:
            # A spreadsheet saves with its own separator, and leaves the stated code as it was.
            signs = "\t;" + chr(stated.get("SEPARATOR", 9) % 128).strip('"\0\r\n ') + "|, "
            separator = separator or next((sign for sign in signs if sign in lines[part[0]]), "\t")
            segments.append(_catman_segment(lines, part, separator, stated.get("MAXLINES", len(part))))
    return separator or "\t", segments


def _catman_segment(lines: Sequence[str], part: list[int], separator: str, count: int) -> Segment:
    head = [split_line(lines[at], separator) for at in part[: 3 * _DESCRIPTION_LINES]]
    has_units = len(head) > 1 and not is_samples(head[1]) and "=" not in lines[part[1]]
    start = _first_sample(head, part, 1 + has_units, count)
    names = [" ".join(_SUFFIX.sub("", name).split()) for name in head[0]]
    units = [unit.strip("[]- ") for unit in head[1]] if has_units else []
    matches = ((column, _INTERVAL.fullmatch(cell)) for row in head[:start] for column, cell in enumerate(row))
    intervals = {column: _seconds(*match.groups()) for column, match in matches if match}
    times = [
        column
        for column, (name, unit) in enumerate(zip(head[0], [*units, *[""] * len(names)], strict=False))
        if _TIME_CHANNEL.match(name) or (unit in _SECONDS and re.match("time|zeit", name, re.I))
    ][:MAX_COLUMNS]

    def clock(column: int) -> int:
        # An amplifier's time channels, one for each rate, precede its other channels.
        rated = [time for time in times if intervals.get(time) == intervals.get(column)] or times
        return max((time for time in rated if time < column), default=rated[0])

    clocks = {column: clock(column) for column in range(len(names)) if times and column not in times}
    return Segment(part[0], names, units, intervals, clocks, part[start:])


def _first_sample(head: list[list[str]], part: list[int], start: int, count: int) -> int:
    """Return the place in `part` where the channels' descriptions end. Some are numbers, like samples."""
    for _offset, run in groupby(range(start, len(head)), lambda place: part[place] - place):
        block = list(run)
        texts = [at for at in block[:_DESCRIPTION_LINES] if len(head[at]) > 1 and not is_samples(head[at])]
        is_spare = len(part) - block[-1] > count and block[-1] < _DESCRIPTION_LINES
        if 2 * len(texts) <= len(block) and not (is_spare and (texts or len(block) < 4)):
            # Someone may have deleted the empty line below the descriptions.
            return texts[-1] + 1 if block[0] in texts else block[0]
    return len(part)


def _lvm(lines: Sequence[str], filled: list[int]) -> tuple[str, list[Segment]]:
    separator = next((match[1] for at in filled[:20] if (match := _LVM_SEPARATOR.match(lines[at]))), "\t")
    tags: dict[str, list[str]] = {}
    segments: list[Segment] = []
    in_head, in_special = True, False
    for before, at in pairwise(filled):
        tag = match[1] if (match := _LVM_TAG.match(lines[at])) else ""
        if not (tag or in_head or in_special):
            segments[-1].samples.append(at)
            continue
        cells = split_line(lines[at], separator)
        first = next(filter(None, cells), "")
        if in_special or tag.endswith("Special***"):
            in_special = tag != "***End_Special***"
        elif interpretations(first):
            segments = segments or [_lvm_segment(before, [], tags)]
            segments[-1].samples.append(at)
            in_head = False
        # Someone may have renamed X_Value.
        elif tag == "X_Value" or (not tag and "End_of_Header" in lines[before] and "Channels" in tags):
            segments.append(_lvm_segment(at, cells, tags))
            in_head = False
        else:
            if tag == "Channels":
                tags = {"X_Columns": tags.get("X_Columns", [])}
            in_head, tags[first] = True, cells
    return separator, segments


def _lvm_segment(line: int, cells: list[str], tags: dict[str, list[str]]) -> Segment:
    def stated(tag: str, column: int) -> str:
        return unescape("".join(tags.get(tag, [])[column : column + 1]))

    names, units = [unescape(cell) for cell in cells], [""] * len(cells)
    intervals, clocks = {}, {}
    x = next((column for column, name in enumerate(cells) if name), 0)
    for column in range(x + 1, len(cells) - (cells[-1:] == ["Comment"])):
        if cells[column] == "X_Value":
            x = column
            continue
        units[column] = stated("Y_Unit_Label", column)
        is_time = stated("X_Dimension", column) in ("Time", "")
        unit = re.sub(r"(?i)^(time|zeit)\W*|[)\]]$", "", stated("X_Unit_Label", column))
        unit = "s" if is_time and re.fullmatch(r"(?i)(se[ck]\w*)?", unit) else unit
        if is_time and (interval := _seconds(stated("Delta_X", column), unit)):
            intervals[column] = interval
        if "No" in tags.get("X_Columns", []):
            names[x] = ""
        elif names[x] == "X_Value":
            names[x], units[x] = "Time" if is_time else "X", unit
        if is_time and names[x]:
            clocks[column] = x
    return Segment(line, names, units, intervals, clocks)
