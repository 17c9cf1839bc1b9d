"""The charts of DKD-R 3-3, Figures 13 to 16, and of the history check."""

from functools import partial
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import (
    ACCENT,
    GREY,
    INK,
    LIMIT,
    PALE,
    LocalFormatter,
    bars,
    force_axis,
    label,
    points,
    svg,
    zero_line,
)
from forcemath.schema import PerStep
from procedures.dkd33.report import Dkd33Report


def draw(report: Dkd33Report, name: str, _step: int, text_as_paths: bool) -> str:
    if name == "history":
        return svg(partial(_history, report), 3.3, text_as_paths, panels=(1, 1))
    paint, height = {"deviation": (_deviation, 2.9), "margin": (_margin, 2.4)}[name]
    return svg(partial(paint, report), height, text_as_paths)


def _deviation(report: Dkd33Report, axes: Axes) -> None:
    """Figures 13 and 15 in one: the steps with their uncertainty, between both kinds of limit."""
    zero_line(axes)
    forces, deviations = report.column("force"), report.column("deviation_pct")
    text = f"{label(_('Deviation'))} ± {report.beside_deviation_symbol}"
    points(axes, forces, deviations, report.beside_deviation_pct, zorder=3, label=text)
    _specification_limits(report, axes, signs=(1, -1))
    reach = max(report.result["limit_of_reading_pct"], _tolerance_limits(report, axes))
    axes.set_ylim(-1.3 * reach, 1.3 * reach)
    if report.is_coefficient:
        axes.set_ylabel("ΔE/E in %")
        sensitivity = report.result["sensitivity"]
        scale = (lambda pct: sensitivity * (1 + pct / 100), lambda value: 100 * (value / sensitivity - 1))
        coefficients = axes.secondary_yaxis("right", functions=scale)
        coefficients.yaxis.set_major_formatter(LocalFormatter())
        coefficients.set_ylabel(f"E in {report.coefficient_unit}")
    else:
        axes.set_ylabel("ΔF/F in %")
    force_axis(axes, report.result["highest_force"], report.force_unit)


def _margin(report: Dkd33Report, axes: Axes) -> None:
    """Figures 14 and 16 in one: W′ as the sum of its two parts."""
    forces, deviations = np.array(report.column("force")), np.abs(report.column("deviation_pct"))
    half = min(0.6 * np.diff(forces).min(), 0.035 * forces[-1]) / 2
    stack = partial(bars, axes, forces - half, forces + half, edgecolor=ACCENT, linewidth=0.5)
    stack(0, deviations, facecolor=ACCENT, label=f"|{label(_('Deviation'))}|")
    stack(deviations, report.column("margin_pct"), facecolor=PALE, label=report.beside_deviation_symbol)
    _specification_limits(report, axes, signs=(1,))
    axes.set_ylim(0, 1.3 * report.result["limit_of_reading_pct"])
    axes.set_ylabel("W′ in %")
    force_axis(axes, report.result["highest_force"], report.force_unit)


def _range(report: Dkd33Report) -> PerStep:
    return np.geomspace(report.result["lowest_force"], report.result["highest_force"], 60)


def _specification_limits(report: Dkd33Report, axes: Axes, signs: tuple[int, ...]) -> None:
    forces = _range(report)
    constant = np.full(len(forces), report.result["limit_of_reading_pct"])
    hyperbolic = report.result["limit_of_full_scale_pct"] * forces[-1] / forces
    for limit, dashes, text in (
        (constant, "--", f"{report.limit_of_reading} % {label(_('of the applied force'))}"),
        (hyperbolic, "-", f"{report.limit_of_full_scale} % {label(_('of the top step'))}"),
    ):
        for sign in signs:
            axes.plot(
                forces, sign * limit, dashes, color=INK, linewidth=0.8, label=text if sign > 0 else None
            )
    for end in forces[[0, -1]]:
        legend = label(_("Validity limits")) if end == forces[0] else None
        axes.axvline(end, color=GREY, linewidth=0.6, linestyle=":", label=legend)


def _tolerance_limits(report: Dkd33Report, axes: Axes) -> float:
    """Draws the limits of a conformity statement, and returns how far the axis must reach to show them."""
    if not (conformity := report.conformity):
        return 0.0
    forces = _range(report)
    limit = conformity["limit_pct"] * (conformity.get("full_scale") or forces) / forces
    # The limits lie around the nominal sensitivity, while this chart's zero is the calibrated one.
    ratio = abs(
        (conformity.get("nominal_sensitivity") or report.result["sensitivity"]) / report.result["sensitivity"]
    )
    upper, lower = ((100 + sign * limit) * ratio - 100 for sign in (1, -1))
    axes.plot(forces, upper, "-.", color=LIMIT, linewidth=1.1, label=label(_("Tolerance limit")))
    axes.plot(forces, lower, "-.", color=LIMIT, linewidth=1.1)
    return float(max(abs(upper[-1]), abs(lower[-1])))


def _history(report: Dkd33Report, upper: Axes, lower: Axes) -> None:
    """Each earlier calibration against this one. A bar that misses the zero line is a jump."""
    earlier: list[Any] = report.result["history"]
    for axes, name, title in ((upper, "sensitivity", _("Sensitivity")), (lower, "zero", _("Zero signal"))):
        known = [(at, each) for at, each in enumerate(earlier) if each[f"{name}_change_pct"] is not None]
        places, values = [at for at, _each in known], [-each[f"{name}_change_pct"] for _at, each in known]
        spans = [each[f"{name}_threshold_pct"] for _at, each in known]
        zero_line(axes)
        if known:
            axes.errorbar(
                places, values, spans, fmt="none", color=PALE, capsize=3, label=label(_("Threshold"))
            )
        axes.plot([*places, len(earlier)], [*values, 0], "o-", color=ACCENT, markersize=3.5, linewidth=0.8)
        axes.set_ylabel("Δ in %")
        axes.set_title(label(title))
        axes.grid(axis="y")
    names = [*(each["date"] or each["label"] for each in earlier), label(_("This calibration"))]
    lower.set_xticks(range(len(names)), names)
    lower.tick_params(axis="x", rotation=45 if len(names) > 7 else 0)
    lower.set_xlim(-0.4, len(earlier) + 0.4)
