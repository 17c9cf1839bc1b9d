"""This module matches headings to series: by their names where they have them, else from left to right."""

from collections.abc import Sequence

from worksheets.errors import listed
from worksheets.headings import Heading
from worksheets.needs import Plan, Series
from worksheets.wording import gettext as _


def matched(headings: list[Heading], plans: Sequence[Plan]) -> tuple[dict[Heading, Series], list[str]]:
    """Return the series of each heading, and the doubts if the headings do not fit a plan."""
    downs = sum(each.direction == "down" for each in headings)
    fitting = [plan for plan in plans if len(plan) == len(headings)]
    if not fitting:
        plan = next(
            (each for each in plans if len(each) > len(headings) and _downs(each) >= downs), plans[-1]
        )
        message = _("The set-up has %(expected)s series (%(series)s), but the table %(count)s: %(cells)s.")
        names = {"expected": len(plan), "count": len(headings), "series": listed(each.name for each in plan)}
        return _some(headings, plan), [
            message % (names | {"cells": listed(each.cell.address for each in headings)})
        ]
    tried = [_whole(headings, plan) for plan in sorted(fitting, key=lambda plan: _downs(plan) != downs)]
    return next((each for each in tried if not each[1]), tried[0])


def _downs(plan: Plan) -> int:
    return sum(series.direction == "down" for series in plan)


def _whole(headings: list[Heading], plan: Plan) -> tuple[dict[Heading, Series], list[str]]:
    ordered, doubts = _by_names(headings, plan), []
    for heading, series in zip(ordered, plan, strict=True):
        if heading.direction not in (None, series.direction) or not _number_fits(
            heading, series, ordered, plan
        ):
            message = _("Cell %(cell)s: the heading “%(text)s” does not fit series %(name)s.")
            doubts.append(message % (heading.cell.named | {"name": series.name}))
    found = dict(zip(ordered, plan, strict=True))
    # The first two loadings often share a position. Unnumbered columns that do not may be out of order.
    first = [each for each, series in found.items() if series.is_repeat and each.angle is not None]
    if len({each.angle for each in first}) > 1 and any(each.number is None for each in headings):
        message = _(
            "Cells %(cells)s give different mounting positions, but the first two loadings share one."
        )
        doubts.append(message % {"cells": listed(each.cell.address for each in first)})
    return found, doubts


def _some(headings: list[Heading], plan: Plan) -> dict[Heading, Series]:
    """Propose series for too few or too many headings, for a person to confirm."""
    ups = [series for series in plan if series.direction == "up"]
    numbered: dict[tuple[int, str], Series] = {(series.number, series.direction): series for series in plan}
    found = [numbered.get((each.number or 0, each.direction or "up")) for each in headings]
    if None not in found and len(set(found)) == len(found):
        return {heading: series for heading, series in zip(headings, found, strict=True) if series}
    is_told = len(headings) <= len(ups) or any(each.direction == "down" for each in headings)
    rest, proposed = iter(plan), {}
    for heading in headings:
        way = heading.direction or ("up" if is_told else None)
        if series := next((each for each in rest if way in (None, each.direction)), None):
            proposed[heading] = series
    return proposed


def _by_number(columns: list[Heading]) -> list[Heading]:
    numbers = {each.number for each in columns}
    distinct = None not in numbers and len(numbers) == len(columns)
    return sorted(columns, key=lambda each: each.number or 0) if distinct else columns


def _by_names(columns: list[Heading], plan: Plan) -> list[Heading]:
    downs = _by_number([each for each in columns if each.direction == "down"])
    ups = _by_number([each for each in columns if each.direction != "down"])
    if len(downs) != _downs(plan) or {each.number for each in columns} == set(range(1, len(columns) + 1)):
        return _by_number(columns)
    ordered: list[Heading] = []
    for series in plan:
        if series.direction == "up":
            ordered.append(ups.pop(0))
        else:
            alike = [each for each in downs if each.angle is not None and each.angle == ordered[-1].angle]
            ordered.append((alike or downs)[0])
            downs.remove(ordered[-1])
    return ordered


def _number_fits(heading: Heading, series: Series, ordered: list[Heading], plan: Plan) -> bool:
    """Tell whether a heading's number counts the series, the loadings, one direction or one position."""
    place = plan.index(series)
    alike = [each for each in plan if each.direction == series.direction]
    from_zero = all(each.number == index for index, each in enumerate(ordered))
    fitting = {None, series.number, place + 1}
    # A decreasing series that has the number of its loading is known by its direction alone.
    if series.direction == "down" and series.number == series.loading and not heading.direction:
        return False
    if any(each.direction for each in ordered):
        ups = [each.number for each in ordered if each.direction != "down"]
        fitting |= {series.loading} if ups == list(range(1, len(ups) + 1)) else set()
        fitting |= {alike.index(series) + 1} if series.direction == "down" and heading.direction else set()
    if heading.angle is not None:
        before = [each for each in ordered[: place + 1] if each.angle == heading.angle]
        fitting |= {len(before), sum(each.direction == heading.direction for each in before)}
        fitting.add(len({each.angle for each in ordered[: place + 1]}))
    return from_zero or heading.number in fitting
