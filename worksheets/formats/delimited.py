"""This module finds the separator of a text table, and splits the text into rows by it."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from worksheets.cells import Row
from worksheets.errors import FileError
from worksheets.formats.aligned import split_aligned
from worksheets.limits import MAX_CELLS, MAX_ROWS, too_many_cells
from worksheets.numbers import interpretations
from worksheets.wording import gettext as _

# On a tie the earlier one wins: commas also occur inside numbers and names.
_SEPARATORS = "\t;|,"
_LINE_END = re.compile("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]")
_DECLARED = re.compile(r'"?sep=(.)"?[\t;, ]*', re.I)
_SAMPLE_LINES = 300
_MAX_LINE = 100_000

HeadingTest = Callable[[str], bool]


def split_lines(text: str) -> list[str]:
    """Split text into lines, and refuse it if it is past the limits."""
    if max(text.count("\n"), text.count("\r") // 2) > MAX_ROWS:
        raise too_many_cells()
    lines = _LINE_END.split(text.rstrip("\r\n"), maxsplit=MAX_ROWS)
    if len(lines) > MAX_ROWS or max(map(text.count, _SEPARATORS)) > MAX_CELLS:
        raise too_many_cells()
    for number, line in enumerate(lines, start=1):
        if len(line) > _MAX_LINE:
            message = _("Line %(number)s is too long for a row of a table. Save the table as CSV or XLSX.")
            raise FileError(message % {"number": number})
    return lines


def split_rows(lines: list[str], is_heading: HeadingTest | None = None) -> list[Row]:
    """Split lines into rows. `is_heading` helps to find the separator where a table has few numbers."""
    if (declared := _DECLARED.fullmatch(lines[0])) and declared[1] != '"':
        lines, separator = ["", *lines[1:]], declared[1]
    else:
        sample = [line[:2000] for line in lines if line.strip()][:_SAMPLE_LINES]
        separator = (is_heading and _between_headings(sample, is_heading)) or _separator(sample)
    text = "\n".join(lines)
    if text.count(separator) > MAX_CELLS and len(text.split(maxsplit=MAX_CELLS)) > MAX_CELLS:
        raise too_many_cells()
    if separator == " ":
        rows = split_aligned(lines)
    else:
        rows = [Row.of(index, record) for index, record in enumerate(_records(lines, separator))]
    return [row for row in rows if row.cells]


def split_line(line: str, separator: str) -> list[str]:
    """Return the texts of one line that a program wrote, without the empty ones at its end."""
    if separator == " ":
        return re.findall(r"\S+(?: [\[(]\S+[\])])?", line)
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_samples(texts: list[str]) -> bool:
    """Tell whether at least half of a line's filled cells are numbers."""
    return 2 * _count_numbers(texts) >= max(1, sum(map(bool, texts)))


def too_few_headings(line: int) -> FileError:
    message = _(
        "Line %(line)s has more values than there are headings. With decimal commas, separate the "
        "columns by semicolons or tabs."
    )
    return FileError(message % {"line": line})


def _between_headings(lines: list[str], is_heading: HeadingTest) -> str:
    counts = {
        separator: max((sum(map(is_heading, line.split(separator))) for line in lines), default=0)
        for separator in _SEPARATORS
    }
    best = max(counts, key=lambda separator: counts[separator])
    return best if counts[best] > 1 else ""


def _separator(lines: list[str]) -> str:
    """Return the separator that yields the most numbers, and rows of equal length."""
    scores = {}
    for separator in _SEPARATORS:
        records = [record for record in _records(lines, separator) if len(record) > 1]
        lengths = Counter(map(len, records))
        scores[separator] = 2 * sum(map(_count_numbers, records)) + max(lengths.values(), default=0)
    spaced = (line.split(" ") for line in lines if not re.search(r"[\t;|]|, ", line.strip()))
    scores[" "] = 2 * sum(count for count in map(_count_numbers, spaced) if count > 1)
    best = max(scores, key=lambda separator: scores[separator])
    return best if scores[best] else " " if all("  " in line.strip() for line in lines) else _SEPARATORS[0]


def _count_numbers(texts: list[str]) -> int:
    return sum(bool(text and interpretations(text)) for text in texts)


def _records(lines: list[str], separator: str) -> list[list[str]]:
    with suppress(csv.Error):
        ended = (line + "\n" for line in lines)
        records = list(csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True))
        continued = (line for record in records for text in record for line in text.split("\n")[1:])
        if not any(_count_numbers(line.split(separator)) > 1 for line in continued):
            return records
    # A stray quotation mark, such as a ditto in the remarks, must not swallow the rows after it.
    return [next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines]
