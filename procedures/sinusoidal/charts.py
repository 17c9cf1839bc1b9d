"""Figures 3 to 5 of DKD-R 3-10 sheet 2, each curve in its band of expanded uncertainty."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.axes import Axes

from budgets.plotting import ACCENT, GREY, LIMIT, label, points, svg, zero_line
from forcemath.sinusoidal import bands
from laboratory.wording import shown
from procedures.sinusoidal.report import SinusoidalReport
from procedures.sinusoidal.sections.columns import quotient

# Marks differ too, for a print in black and white.
STYLES = list(zip((ACCENT, LIMIT, "#1c6638", "#6b4c9a", "#9a7400", GREY), "os^Dvp", strict=True))


def draw(report: SinusoidalReport, name: str, _step: int, text_as_paths: bool) -> str:
    if name == "sensitivity":
        return svg(partial(_sensitivity, report), 4.0, text_as_paths, panels=(2, 1))
    if name == "resonance":
        return svg(partial(_resonance, report), 2.7, text_as_paths)
    return svg(partial(_mass_line, report, name.replace("-", "_")), 2.7, text_as_paths, panels=(2, 1))


def _styled(report: SinusoidalReport) -> Iterator[tuple[int, Any, str, dict[str, Any]]]:
    for (index, load), (colour, marker) in zip(enumerate(report.loads), cycle(STYLES)):
        marks = {"color": colour, "marker": marker, "markersize": 3.5, "linestyle": "none"}
        yield index, load, colour, marks | {"label": f"{shown(load['mass'])} kg"}


def _curve(along: Any, at: Callable[[float], bands.BandPoint]) -> Any:
    return np.array([at(each) for each in along]).T


def _band(axes: Axes, along: Any, at: Callable[[float], bands.BandPoint], colour: str) -> None:
    values, expanded = _curve(along, at)
    axes.fill_between(along, values - expanded, values + expanded, color=colour, alpha=0.2, linewidth=0)
    axes.plot(along, values, color=colour, linewidth=0.9)
    axes.grid(True)


def _by_frequency(axes: Axes) -> None:
    axes.set_xlabel(f"{label(_('Frequency'))} in Hz")


def _sensitivity(report: SinusoidalReport, above: Axes, below: Axes) -> None:
    widest = 0.0
    for index, load, colour, marks in _styled(report):
        along = np.linspace(load["lowest_frequency"], load["highest_frequency"], 100)
        _band(above, along, partial(bands.ratio_at, load), colour)
        steps = [step for step in report.steps if step["load"] == index]
        above.plot(
            [each["frequency"] for each in steps],
            [each["sensitivity"] / load["p1"] for each in steps],
            **marks,
        )
        values, expanded = _curve(along, partial(bands.sensitivity_at, load, cmc_pct=report.cmc_pct))
        below.plot(along, 100 * expanded / values, color=colour, linewidth=0.9)
        widest = max(widest, *(100 * expanded / values))
    above.set_ylabel("S / p₁")
    below.set_ylabel("W in %")
    below.set_ylim(0, 1.3 * widest)
    below.set_xlim(left=0)
    below.grid(True)
    _by_frequency(below)


def _mass_line(report: SinusoidalReport, key: str, above: Axes, below: Axes) -> None:
    """At the line's own scale its band is thinner than the pen, so the lower panel shows the residuals."""
    line = report.result[f"{key}_line"]
    masses, found, standard = (
        np.array([each[name] for each in line["points"]]) for name in ("mass", "transfer", "residual_u")
    )
    along = np.linspace(min(0.0, -line["estimate"]), 1.05 * masses.max(), 100)
    _band(above, along, partial(bands.transfer_at, line), ACCENT)
    above.plot(masses, found, "o", markersize=3.5, color=ACCENT)
    zero_line(above)
    above.axvline(0, color=GREY, linewidth=0.6)
    if line["estimate"] > 0:
        above.plot(-line["estimate"], 0, "o", markersize=4, color=ACCENT, markerfacecolor="white")
    above.set_ylabel(f"H₀ in {quotient(report.reading_unit, 'm/s²')}")
    grams = 1000 / line["slope"]
    residuals = found - _curve(masses, partial(bands.transfer_at, line))[0]
    # What all loads share moves the line with them, and would hide a load that lies off it.
    below.axhline(0, color=ACCENT, linewidth=0.9)
    below.grid(True)
    points(below, masses, grams * residuals, grams * bands.COVERAGE_FACTOR * standard)
    below.set_ylabel(label(_("Residual"), "\n") + " in g")
    below.set_xlabel(f"{label(_('Load mass'))} in kg")


def _resonance(report: SinusoidalReport, axes: Axes) -> None:
    for _index, load, colour, marks in _styled(report):
        if not (peak := load["resonance"]):
            continue
        along = np.linspace(peak["lowest_fitted_frequency"], peak["highest_fitted_frequency"], 201)
        _band(axes, along, partial(bands.resonance_at, peak), colour)
        axes.plot(peak["frequencies"], peak["ratio"], **marks | {"markersize": 1.8})
        height, half = bands.resonance_at(peak, peak["frequency"]).value / np.sqrt(2), peak["half_width"] / 2
        axes.hlines(height, peak["frequency"] - half, peak["frequency"] + half, color=colour, linewidth=0.9)
        axes.annotate(
            "Δf", (peak["frequency"] + half, height), (4, -2), textcoords="offset points", color=colour
        )
    axes.set_ylim(bottom=0)
    axes.set_ylabel(label(_("Ratio of the accelerations"), "\n"))
    _by_frequency(axes)
