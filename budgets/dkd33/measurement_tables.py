"""What was read, and the characteristics that follow from it (DKD-R 3-3, Appendix B)."""

from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import Report
from calibrations.readings import taken
from forcemath.dkd33.sequences import SEQUENCES, Sequence, Series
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


def _series_column(report: Report, series: Series, figures: list[Cell]) -> Column:
    position = shown(report.document["cycles"][series.cycle]["position"])
    heading = _("{position}°, up") if series.direction == "up" else _("{position}°, down")
    return Column(
        format_lazy(heading, position=position), series_symbol(series.name), report.reading_unit, figures
    )


def readings(report: Report, sequence: Sequence) -> Table:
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
        columns.append(_series_column(report, series, [fixed(value, decimals) for value in values]))
    return Table(_("Measured values"), columns)


def deflections(report: Report) -> Table:
    decimals = reading_decimals(report)
    columns = [
        _series_column(
            report, series, [fixed(each[series.name], decimals) for each in report.column("deflections")]
        )
        for series in SEQUENCES[report.result["sequence"]].series
    ]
    return Table(_("Deflections"), [report.force_column, *columns])


def characteristics(report: Report) -> Table:
    signal = (report.reading_unit, reading_decimals(report) + 1)
    percent = ("%", percent_decimals(min(report.column("expanded_pct"))))
    listed = [
        (_("Mean, increasing"), "X", "increasing", signal),
        (_("Mean, decreasing"), "X′", "decreasing", signal),
        (_("Repeatability"), "b′", "repeatability_pct", percent),
        (_("Reproducibility"), "b", "reproducibility_pct", percent),
        (_("Hysteresis"), "ν", "hysteresis_pct", percent),
        (_("Regression value"), "X_a", "fitted", signal),
        (_("Regression deviation"), "f_c", "fit_deviation_pct", percent),
    ]
    return Table(_("Calculated values"), [report.force_column, *measured_columns(report, listed)])


def measured_columns(report: Report, listed: list[Any]) -> list[Column]:
    """From label, symbol, key, and unit with decimals. What no step has is left out."""
    return [
        Column(label, symbol, unit, [fixed(value, decimals) for value in report.column(key)])
        for label, symbol, key, (unit, decimals) in listed
        if any(value is not None for value in report.column(key))
    ]


def history(report: Report) -> Table:
    earlier: list[Any] = report.result["history"]

    def column(label: StrOrPromise, key: str) -> Column:
        return Column(label, "", "%", [fixed(each[key], 3) for each in earlier])

    columns = [
        Column(_("Certificate"), "", "", [each["label"] for each in earlier]),
        Column(_("Date"), "", "", [each["date"] for each in earlier]),
        column(_("Change of sensitivity since"), "sensitivity_change_pct"),
        column(_("Threshold"), "sensitivity_threshold_pct"),
        column(_("Change of zero signal since"), "zero_change_pct"),
        column(_("Threshold"), "zero_threshold_pct"),
    ]
    return Table(_("History"), columns)
