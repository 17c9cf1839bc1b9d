"""The readings of a run in cycles as a table, and the digits that its figures get."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from budgets.report import Report
from calibrations.readings import taken
from forcemath.dkd33.sequences import Sequence, Series
from laboratory.tabular import Cell, Column, Table, entered, fixed
from laboratory.wording import shown

MAX_DECIMALS = 9


def reading_decimals(report: Report) -> int:
    """Those of the display, or more if a reading has more: no digit that was read is dropped."""
    readings = {name: report.document.get(name) for name in ("cycles", "last_preload", "creep")}
    values = [report.document["resolution"], *taken(readings).values()]
    return min(MAX_DECIMALS, max(entered(float(value)).decimals for value in values))


def percent_decimals(expanded_pct: float) -> int:
    """Three as on most certificates, and four for a device so good that three would hide it."""
    return 4 if expanded_pct < 0.01 else 3


def series_symbol(name: str) -> str:
    return f"X{'′' if name.endswith('′') else ''}_{name.strip('X′')}"


def series_column(report: Report, series: Series, figures: list[Cell]) -> Column:
    position = shown(report.document["cycles"][series.cycle]["position"])
    heading = _("{position}°, up") if series.direction == "up" else _("{position}°, down")
    return Column(
        format_lazy(heading, position=position), series_symbol(series.name), report.reading_unit, figures
    )


def readings_table(report: Report, sequence: Sequence) -> Table:
    decimals = reading_decimals(report)
    columns = [
        Column(_("Force"), "F", report.force_unit, [entered(0), *report.force_column.cells, entered(0)])
    ]
    if preload := report.document.get("last_preload"):
        zeros = [preload["zero"], *[None] * len(report.steps), preload["zero_after"]]
        columns.append(
            Column(_("Last preload"), "", report.reading_unit, [fixed(z, decimals) for z in zeros])
        )
    for series in sequence.series:
        cycle = report.document["cycles"][series.cycle]
        ends_cycle = series.direction == "down" or series.cycle not in sequence.with_down
        values = [
            cycle["zero"] if series.direction == "up" else None,
            *cycle[series.direction],
            cycle["zero_after"] if ends_cycle else None,
        ]
        columns.append(series_column(report, series, [fixed(value, decimals) for value in values]))
    return Table(_("Measured values"), columns)
