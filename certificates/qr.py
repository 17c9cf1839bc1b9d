from io import BytesIO

import segno


def qr_svg(url: str) -> str:
    """Return a QR code as an SVG that scales to its box, with the quiet zone that a scanner needs."""
    svg = BytesIO()
    segno.make_qr(url, error="m").save(svg, "svg", omitsize=True, xmldecl=False, light="#fff")
    return svg.getvalue().decode()
