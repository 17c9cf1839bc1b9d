"""This module draws the shares of a study's variance, and the histogram of a Monte Carlo check."""

from functools import partial
from textwrap import fill

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from budgets.plotting import ACCENT, GREY, LIMIT, PALE, share_bars, svg
from studies.check_report import CheckReport
from studies.report import StudyReport


def shares(report: StudyReport) -> str:
    return svg(partial(_shares, report), 0.45 + 0.3 * len(report.shares), text_as_paths=False)


def histogram(report: CheckReport, text_as_paths: bool = False) -> str:
    return svg(partial(_histogram, report), 2.7, text_as_paths)


def _shares(report: StudyReport, axes: Axes) -> None:
    names, figures = zip(*report.shares, strict=True)
    share_bars(axes, [fill(str(name), 48) for name in names], [each.value for each in figures], figures)
    axes.set_xlabel(f"{_('Share of the variance')} in %")


def _histogram(report: CheckReport, axes: Axes) -> None:
    step, bins = report.step, report.step["histogram"]
    edges = np.linspace(bins["lowest"], bins["highest"], len(bins["counts"]) + 1)
    trials_pct = 100 * np.array(bins["counts"]) / report.check.trials
    axes.stairs(trials_pct, edges, fill=True, color=PALE, label=_("Trials"))
    estimate, standard, z = step["estimate"], step["propagated_standard"], np.linspace(-4, 4, 161)
    normal = 100 * (edges[1] - edges[0]) / standard * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    axes.plot(estimate + z * standard, normal, color=GREY, linewidth=0.9, label=_("Normal distribution"))
    for ends, colour, dashes, label in (
        ((step["low"], step["high"]), ACCENT, "-", f"95 % {_('of the trials')}"),
        ((estimate - 2 * standard, estimate + 2 * standard), LIMIT, "--", "k = 2"),
    ):
        for end, text in zip(ends, (label, None), strict=True):
            axes.axvline(end, color=colour, linestyle=dashes, linewidth=1.1, label=text)
    quantity = _("Relative deviation") if report.budget else _("Force")
    axes.set_xlabel(" · ".join(filter(None, (f"{quantity} in {report.unit}", report.place))))
    axes.set_ylabel(f"{_('Trials')} in %")
    axes.set_xlim(edges[0], edges[-1])
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
