"""This module draws a machine's deviations from the transfer standards' reference values."""

from functools import partial
from itertools import cycle

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from numpy.polynomial.polynomial import polyval

from budgets.plotting import ACCENT, INK, LIMIT, force_axis, label, points, svg, zero_line
from budgets.report import Report


def draw(report: Report, _name: str, _step: int, text_as_paths: bool) -> str:
    return svg(partial(_deviations, report), 2.9, text_as_paths)


def _deviations(report: Report, axes: Axes) -> None:
    compared, fit = report.result["points"], report.result["deviation_polynomial_pct"]
    zero_line(axes)
    standards = dict.fromkeys(each["standard"] for each in compared)
    for name, marker, colour in zip(standards, cycle("osD^v"), cycle((ACCENT, LIMIT))):
        own = [each for each in compared if each["standard"] == name]
        forces, rising, falling = (
            np.array([each[key] for each in own], dtype=float)
            for key in ("force", "deviation_pct", "decreasing_deviation_pct")
        )
        expanded = [each["coverage_factor"] * each["standard_pct"] for each in own]
        points(axes, forces, rising, expanded, marker, color=colour, label=name)
        if not np.isnan(falling).all():
            text = f"{name}, {label(_('decreasing'))}"
            axes.plot(forces, falling, marker, color=colour, markersize=4, mfc="white", label=text)
    if fit:
        span = np.linspace(compared[0]["force"], compared[-1]["force"], 100)
        axes.plot(span, polyval(span, fit), color=INK, linewidth=0.9, label=label(_("Fitted deviation")))
    axes.set_ylabel("Δd in %")
    force_axis(axes, compared[-1]["force"], report.force_unit)
