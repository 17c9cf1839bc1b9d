"""A Matplotlib renderer whose SVG is quick for WeasyPrint to draw.

WeasyPrint pays for each element, `style` attribute, `<use>` and text anchor, and Matplotlib's own SVG has
several for each tick and mark. Here all that shares a pen is one path, which lies where the pen was first
used. The text lies on top, as text.
"""

from collections import defaultdict
from typing import Any

from lxml import etree
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from laboratory.typeface import FAMILY, text_width

COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C", Path.CLOSEPOLY: "Z"}
DESCENT = 0.25

Pen = dict[str, str]


def lean_svg(figure: Figure) -> str:
    """The figure must have 72 dots to the inch."""
    renderer = _Renderer(*figure.bbox.size)
    figure.draw(renderer)
    return renderer.svg()


class _Renderer(RendererBase):
    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self.downwards = Affine2D().scale(1, -1).translate(0, height)
        self.clips: dict[tuple[float, ...], str] = {}
        self.paths: dict[tuple[tuple[str, str], ...], list[str]] = defaultdict(list)
        self.texts: list[tuple[str, Pen]] = []

    def svg(self) -> str:
        width, height = f"{self.width:g}", f"{self.height:g}"
        size = {"width": f"{width}pt", "height": f"{height}pt", "viewBox": f"0 0 {width} {height}"}
        root = etree.Element("svg", size, xmlns="http://www.w3.org/2000/svg")
        definitions = etree.SubElement(root, "defs")
        for bounds, name in self.clips.items():
            box = dict(zip(("x", "y", "width", "height"), (f"{each:.2f}" for each in bounds), strict=True))
            etree.SubElement(etree.SubElement(definitions, "clipPath", id=name), "rect", box)
        for pen, outlines in self.paths.items():
            etree.SubElement(root, "path", dict(pen), d="".join(outlines))
        for text, attributes in self.texts:
            etree.SubElement(root, "text", attributes).text = text
        return str(etree.tostring(root, encoding="unicode"))

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, face: Any = None) -> None:
        segments = path.iter_segments(
            transform + self.downwards, simplify=path.should_simplify and face is None
        )
        outline = "".join(
            "Z"
            if code == Path.CLOSEPOLY
            else COMMANDS[code] + " ".join(f"{each:.2f}" for each in points.tolist())
            for points, code in segments
        )
        self._add(gc, _stroke(gc) | _paint("fill", face), outline)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker: Path,
        scale: Transform,
        path: Path,
        transform: Transform,
        face: Any = None,
    ) -> None:
        """A filled circle is a dot of a round pen: one point in place of the 25 of its outline."""
        if marker is not Path.unit_circle() or face is None or tuple(face) != tuple(gc.get_rgb()):
            return super().draw_markers(gc, marker, scale, path, transform, face)
        diameter = 2 * scale.get_matrix()[0, 0] + gc.get_linewidth()
        pen = _paint("stroke", face) | {
            "stroke-width": f"{diameter:g}",
            "stroke-linecap": "round",
            "fill": "none",
        }
        centres = path.iter_segments(transform + self.downwards, simplify=False)
        return self._add(gc, pen, "".join(f"M{x:.2f} {y:.2f}h.01" for (x, y), _code in centres))

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        font = {"font-family": FAMILY, "font-size": f"{prop.get_size_in_points():g}"}
        place = {"x": f"{x:.2f}", "y": f"{y:.2f}"}
        if angle:
            place = {"transform": f"translate({x:.2f} {y:.2f}) rotate({-angle:g})"}
        self.texts.append((s, font | place | _paint("fill", gc.get_rgb())))

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        """WeasyPrint does not kern an SVG's text, so the width is exact."""
        size = prop.get_size_in_points()
        return size * text_width(s), size, size * DESCENT

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def _add(self, gc: GraphicsContextBase, pen: Pen, outline: str) -> None:
        if not outline or pen["fill"] == pen["stroke"] == "none":
            return
        if box := gc.get_clip_rectangle():
            left, bottom, width, height = box.bounds
            name = self.clips.setdefault(
                (left, self.height - bottom - height, width, height), f"c{len(self.clips)}"
            )
            pen = pen | {"clip-path": f"url(#{name})"}
        self.paths[tuple(pen.items())].append(outline)


def _paint(part: str, colour: Any) -> Pen:
    opacity = 0 if colour is None else colour[3] if len(colour) == 4 else 1
    if not opacity:
        return {part: "none"}
    return {part: to_hex(colour)} | ({f"{part}-opacity": f"{opacity:g}"} if opacity < 1 else {})


def _stroke(gc: GraphicsContextBase) -> Pen:
    if not gc.get_linewidth():
        return {"stroke": "none"}
    pen = _paint("stroke", gc.get_rgb()) | {
        "stroke-width": f"{gc.get_linewidth():g}",
        "stroke-linecap": gc.get_capstyle().replace("projecting", "square"),
        "stroke-linejoin": gc.get_joinstyle(),
    }
    dashes: Any = gc.get_dashes()[1]
    if dashes is not None:
        pen["stroke-dasharray"] = " ".join(f"{each:g}" for each in dashes)
    return pen
