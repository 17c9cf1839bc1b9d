"""This module builds the tables of values that follow from the readings, and of earlier calibrations."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import Report
from forcemath.dkd33.sequences import SEQUENCES
from laboratory.tabular import Column, Table, fixed
from procedures.cycles.tables import characteristics_table, reading_decimals, series_column


def deflections(report: Report) -> Table:
    """Return the table of each series' readings minus their zero (DKD-R 3-3, equations 4 and 11)."""
    columns, decimals = [report.force_column], reading_decimals(report)
    for series in SEQUENCES[report.result["sequence"]].series:
        values = [each[series.name] for each in report.column("deflections")]
        columns.append(series_column(report, series, [fixed(value, decimals) for value in values]))
    return Table(_("Deflections"), columns)


def characteristics(report: Report) -> Table:
    """Return the table of each step's means, b′, b, ν and regression (DKD-R 3-3, Appendix B)."""
    quantities = [
        (_("Mean, increasing"), "X_↑", "increasing"),
        (_("Mean, decreasing"), "X_↓", "decreasing"),
        (_("Repeatability"), "b′", "repeatability_pct"),
        (_("Reproducibility"), "b", "reproducibility_pct"),
        (_("Hysteresis"), "ν", "hysteresis_pct"),
        (_("Regression value"), "X_a", "fitted"),
        (_("Regression deviation"), "f_c", "fit_deviation_pct"),
    ]
    return characteristics_table(report, quantities)


def history(report: Report) -> Table:
    """Return the table of changes since each earlier calibration (DKD-R 3-3, section 7.3)."""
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
