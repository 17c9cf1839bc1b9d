"""A machine's deviations from the transfer standards' reference values."""

from itertools import cycle
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes
from numpy.polynomial.polynomial import polyval

from budgets.plotting import ACCENT, GREY, INK, force_axis, label, svg
from budgets.report import Report


def draw(report: Report, _name: str, _step: int, text_as_paths: bool) -> str:
    points, fit = report.result["points"], report.result["deviation_polynomial_pct"]

    style: dict[str, Any] = {"color": ACCENT, "markersize": 4}

    def paint(axes: Axes) -> None:
        axes.axhline(0, color=GREY, linewidth=0.6)
        for name, marker in zip(
            dict.fromkeys(each["standard"] for each in points), cycle("osD^v"), strict=False
        ):
            own = [each for each in points if each["standard"] == name]
            forces = [each["force"] for each in own]
            expanded = [each["coverage_factor"] * each["standard_pct"] for each in own]
            rising, falling = (
                [each[key] for each in own] for key in ("deviation_pct", "decreasing_deviation_pct")
            )
            axes.errorbar(
                forces, rising, expanded, fmt=marker, elinewidth=0.8, capsize=2, label=name, **style
            )
            if any(each is not None for each in falling):
                text = f"{name}, {label(_('decreasing'))}"
                axes.plot(
                    forces,
                    np.array(falling, dtype=float),
                    marker,
                    markerfacecolor="white",
                    label=text,
                    **style,
                )
        if fit:
            span = np.linspace(points[0]["force"], points[-1]["force"], 100)
            axes.plot(span, polyval(span, fit), color=INK, linewidth=0.9, label=label(_("Fitted deviation")))
        axes.set_ylabel("Δd in %")
        force_axis(axes, points[-1]["force"], report.force_unit)

    return svg(paint, 2.9, text_as_paths)
