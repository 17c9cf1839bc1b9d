"""This module matches columns to series: by their names where they have them, else from left to right."""

from django.utils.translation import gettext as _

from forcemath.dkd33.sequences import LAYOUTS, Series
from worksheets.cells import column_letters
from worksheets.errors import FileError, Report, listed
from worksheets.headings import Heading


def in_measuring_order(columns: list[Heading], sequence: str, report: Report) -> list[Heading]:
    expected = LAYOUTS[sequence].series
    names = {"sequence": sequence, "series": listed(each.name for each in expected)}
    if len(columns) != len(expected):
        message = _(
            "Sequence %(sequence)s needs %(expected)s series (%(series)s), but the table has %(count)s, "
            "from cells %(cells)s down. Add or remove columns, or choose another sequence."
        )
        cells = listed(each.cell.address for each in columns)
        raise FileError(message % {**names, "expected": len(expected), "count": len(columns), "cells": cells})
    ordered = _by_names(columns, expected)
    pairs = []
    for heading, series in zip(ordered, expected, strict=True):
        direction_fits = heading.direction in (None, series.direction)
        if not (direction_fits and _number_fits(heading, series, ordered, expected)):
            message = _(
                "Cell %(cell)s: the heading “%(text)s” does not fit series %(name)s of sequence "
                "%(sequence)s. Head the columns %(series)s, or choose another sequence."
            )
            report.refuse(heading.cell, message, name=series.name, **names)
        pairs.append(f"{series.name} = {column_letters(heading.column)}")
    report.notes.append(_("The table has a column per series: %(columns)s.") % {"columns": listed(pairs)})
    return ordered


def _by_number(columns: list[Heading]) -> list[Heading]:
    numbers = {each.number for each in columns}
    distinct = None not in numbers and len(numbers) == len(columns)
    return sorted(columns, key=lambda each: each.number or 0) if distinct else columns


def _by_names(columns: list[Heading], expected: tuple[Series, ...]) -> list[Heading]:
    if {each.number for each in columns} == set(range(1, len(columns) + 1)):
        return _by_number(columns)
    downs = _by_number([each for each in columns if each.direction == "down"])
    ups = _by_number([each for each in columns if each.direction != "down"])
    if len(downs) != sum(series.direction == "down" for series in expected):
        return _by_number(columns)
    ordered: list[Heading] = []
    for series in expected:
        if series.direction == "up":
            ordered.append(ups.pop(0))
        else:
            alike = [each for each in downs if each.angle is not None and each.angle == ordered[-1].angle]
            ordered.append((alike or downs)[0])
            downs.remove(ordered[-1])
    return ordered


def _number_fits(
    heading: Heading, series: Series, ordered: list[Heading], expected: tuple[Series, ...]
) -> bool:
    """Tell whether a heading's number counts the series, the cycles, one direction or one position."""
    place = expected.index(series)
    alike = [each for each in expected if each.direction == series.direction]
    from_zero = all(each.number == index for index, each in enumerate(ordered))
    fitting = {None, place + 1, int(series.name.strip("X′"))}
    if any(each.direction for each in ordered):
        fitting |= {series.cycle + 1} if _counts_cycles(ordered) else set()
        fitting |= {alike.index(series) + 1} if series.direction == "down" and heading.direction else set()
    if heading.angle is not None:
        before = [each for each in ordered[: place + 1] if each.angle == heading.angle]
        fitting |= {len(before), sum(each.direction == heading.direction for each in before)}
    return from_zero or heading.number in fitting


def _counts_cycles(ordered: list[Heading]) -> bool:
    ups = [each.number for each in ordered if each.direction != "down"]
    return ups == list(range(1, len(ups) + 1))
