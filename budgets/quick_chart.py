"""This module lays out a small line chart for a template to draw.

A preview is drawn again at each change of a control, for which Matplotlib would take too long.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from math import ceil, floor, isfinite, log10

from laboratory.wording import shown

# The edges of the plot, in a picture of 460 by 150.
LEFT, RIGHT, TOP, BOTTOM = 52, 446, 8, 128
# A circle, a square, two triangles and a diamond, each drawn from its centre.
MARKS = (
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-3.8l3.6 6.4h-7.2z",
    "m0 3.8l3.6-6.4h-7.2z",
    "m0-3.8l3.8 3.8l-3.8 3.8l-3.8-3.8z",
    "m-1-3.6h2v2.6h2.6v2h-2.6v2.6h-2v-2.6h-2.6v-2h2.6z",
)
COLOURS = 7


@dataclass(frozen=True)
class Curve:
    """A curve has the SVG paths of its line and of its marks, and one `mark` for the legend."""

    name: str
    line: str
    marks: str
    mark: str
    colour: int


@dataclass(frozen=True)
class Chart:
    """Each tick has its place in the picture and its text."""

    title: str
    curves: list[Curve]
    x_ticks: list[tuple[int, str]]
    y_ticks: list[tuple[int, str]]


def ticks(values: Sequence[float]) -> list[Decimal]:
    """Return about five round numbers that span zero and the values."""
    low, high = min(0, *values), max(0, *values)
    rough = max(high - low, 1e-6) / 5
    step = next(
        each for digit in (1, 2, 5, 10) if (each := Decimal(digit).scaleb(floor(log10(rough)))) >= rough
    )
    # A value that passes a round number by a hair needs no further tick.
    first, last = floor(low / float(step) + 0.05), ceil(high / float(step) - 0.05)
    return [step.normalize() * count for count in range(first, max(last, first + 1) + 1)]


def chart(title: str, forces: Sequence[float], series: Mapping[str, Sequence[float]]) -> Chart:
    """Lay out values over forces. A NaN breaks its line, and at least one value must be finite."""
    across, up = ticks(forces), ticks([each for line in series.values() for each in line if isfinite(each)])

    def x(force: float) -> float:
        return LEFT + (RIGHT - LEFT) * (force - float(across[0])) / float(across[-1] - across[0])

    def y(value: float) -> float:
        return BOTTOM + (TOP - BOTTOM) * (value - float(up[0])) / float(up[-1] - up[0])

    def curves() -> Iterator[Curve]:
        for index, (name, values) in enumerate(series.items()):
            points = [
                f"{x(at):.1f} {y(each):.1f}" if isfinite(each) else ""
                for at, each in zip(forces, values, strict=True)
            ]
            line = "".join("M" + "L".join(part) for is_drawn, part in groupby(points, bool) if is_drawn)
            mark = MARKS[index % len(MARKS)]
            yield Curve(
                name, line, "".join(f"M{each}{mark}" for each in points if each), mark, index % COLOURS
            )

    x_ticks = [(round(x(float(each))), shown(each)) for each in across]
    return Chart(title, list(curves()), x_ticks, [(round(y(float(each))), shown(each)) for each in up])
