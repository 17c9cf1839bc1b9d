"""What follows from the readings (DKD-R 3-3, Appendix B), and the earlier calibrations."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from budgets.report import Report
from forcemath.dkd33.sequences import SEQUENCES
from laboratory.tabular import Column, Table, fixed
from procedures.cycles.tables import percent_decimals, reading_decimals, series_column


def deflections(report: Report) -> Table:
    decimals = reading_decimals(report)
    columns = [
        series_column(
            report, series, [fixed(each[series.name], decimals) for each in report.column("deflections")]
        )
        for series in SEQUENCES[report.result["sequence"]].series
    ]
    return Table(_("Deflections"), [report.force_column, *columns])


def characteristics(report: Report) -> Table:
    signal = (report.reading_unit, reading_decimals(report) + 1)
    percent = ("%", percent_decimals(min(report.column("expanded_pct"))))
    listed = [
        (_("Mean, increasing"), "X_↑", "increasing", signal),
        (_("Mean, decreasing"), "X_↓", "decreasing", signal),
        (_("Repeatability"), "b′", "repeatability_pct", percent),
        (_("Reproducibility"), "b", "reproducibility_pct", percent),
        (_("Hysteresis"), "ν", "hysteresis_pct", percent),
        (_("Regression value"), "X_a", "fitted", signal),
        (_("Regression deviation"), "f_c", "fit_deviation_pct", percent),
    ]
    return Table(_("Calculated values"), [report.force_column, *report.measured_columns(listed)])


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
