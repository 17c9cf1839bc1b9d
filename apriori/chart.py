"""This module draws a sample's specimens below their limits (DKD-R 3-3, Figure 17)."""

from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from apriori.models import Characteristic, LimitKind
from budgets.plotting import ACCENT, GREY, INK, LIMIT, force_axis, label, svg

NAMED_SPECIMENS = 8


def draw(result: Any) -> str:
    return svg(partial(_paint, result), 3.6, text_as_paths=True)


def _paint(result: Any, axes: Axes) -> None:
    forces, specimens = [step["force"] for step in result["steps"]], result["specimens"]
    for specimen, marker, fill in zip(specimens, cycle("osD^vP<>"), cycle((GREY, "white"))):
        name = specimen["serial"] if len(specimens) <= NAMED_SPECIMENS else None
        values = np.array(specimen["values_pct"], dtype=float)
        axes.plot(forces, values, marker=marker, ms=4, mfc=fill, color=GREY, linewidth=0.5, label=name)
    curve, stepwise = result["full_scale_curve"], [step["step_limit_pct"] for step in result["steps"]]
    constant = [result["of_reading_pct"]] * len(forces)
    axes.plot(forces, constant, "--", color=INK, linewidth=1.1, label=label(LimitKind.OF_READING.label))
    axes.plot(curve["forces"], curve["limits_pct"], color=ACCENT, label=label(LimitKind.OF_FULL_SCALE.label))
    axes.plot(forces, stepwise, "x", color=LIMIT, markersize=6, label=label(LimitKind.STEP_BY_STEP.label))
    # The hyperbola may leave the chart, which would otherwise flatten the specimens.
    axes.set_ylim(0, 1.6 * result["of_reading_pct"] or 1)
    axes.set_ylabel(f"{label(Characteristic(result['characteristic']).label)} in %")
    force_axis(axes, forces[-1], result["force_unit"])
