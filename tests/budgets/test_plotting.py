"""The charts' margins, and the SVG that goes into a PDF."""

import re

import matplotlib
import pytest
from lxml import etree

from budgets import plotting


def drawn(paint, height=2.5):
    found = []
    svg = plotting.svg(lambda axes: (found.append(axes), paint(axes)), height, False)
    return etree.fromstring(svg.encode()), found[0]


def coordinates(root, *style):
    """Return the corners of the plotted paths whose style has these declarations."""
    paths = (
        each for each in root.iterfind(".//{*}path[@clip-path]") if all(map(each.get("style").count, style))
    )
    corners = re.findall(r"[ML] (\S+) (\S+)", " ".join(each.get("d") for each in paths))
    return [float(each) for corner in corners for each in corner]


def test_points_bars_and_lines_lie_at_their_values():
    def paint(axes):
        plotting.points(axes, [1, 3], [2, 1], [1, 0.5])
        plotting.bars(axes, [2], [2.5], 0, [3], facecolor="#ff0000", linewidth=0)
        axes.plot([0, 4], [4, 3], linestyle=(0, (3, 1)), linewidth=2, color="#00ff00")
        axes.set(xlim=(0, 4), ylim=(0, 4))

    root, axes = drawn(paint)
    left, bottom, width, height = axes.bbox.bounds

    def at(*points):
        places = [(left + x / 4 * width, 2.5 * 72 - bottom - y / 4 * height) for x, y in points]
        return pytest.approx([each for place in places for each in place], abs=0.01)

    *_caps, first, second = root.iterfind(".//{*}g[@clip-path]/{*}use")
    assert [float(mark.get(name)) for mark in (first, second) for name in "xy"] == at((1, 2), (3, 1))
    assert coordinates(root, f"stroke: {plotting.ACCENT}") == at((1, 1), (1, 3), (3, 0.5), (3, 1.5))
    assert coordinates(root, "fill: #ff0000") == at((2, 0), (2.5, 0), (2.5, 3), (2, 3))
    assert coordinates(root, "stroke: #00ff00", "stroke-dasharray: 6,2") == at((0, 4), (4, 3))
    clip = root.find(".//{*}rect")
    assert [float(clip.get("x")), float(clip.get("y"))] == at((0, 4))


@pytest.mark.parametrize("text_as_paths", [False, True])
@pytest.mark.parametrize(("entries", "scale"), [(2, 1), (30, -1e9)])
@matplotlib.rc_context(
    plotting.STYLE
)  # Under another font size, an axis would name ticks that it never drew.
def test_no_text_leaves_the_chart_or_covers_another(entries, scale, text_as_paths):
    found = []

    def paint(axes):
        for entry in range(entries):
            axes.plot(
                [0, 5e6], [0, scale * entry], label=f"{entry} von der aufgebrachten Kraft / of the force"
            )
        axes.set_ylabel("Residuum\nResidual in g")
        second = axes.secondary_yaxis("right", functions=(lambda y: 2 + y / 1e4, lambda y: 1e4 * (y - 2)))
        second.yaxis.set_major_formatter(plotting.LocalFormatter())
        second.set_ylabel("E in (mV/V)/kN")
        plotting.force_axis(axes, 5e6, "N")
        found.extend([axes.xaxis, axes.yaxis, second.yaxis])

    plotting.svg(paint, 2.5, text_as_paths)
    figure = found[0].figure
    texts = [*figure.legends[0].get_texts(), *(axis.label for axis in found)]
    for axis in found:
        low, high = sorted(axis.get_view_interval())
        ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
        texts += [text for place, text in ticks if low <= place <= high]
    # Matplotlib measures these itself, from the font.
    extents = [text.get_window_extent() for text in texts]
    assert len(extents) > entries + 10
    for text, extent in zip(texts, extents, strict=True):
        assert all(figure.bbox.contains(*corner) for corner in extent.corners()), text
        assert extent.count_overlaps(extents) == 1, text
