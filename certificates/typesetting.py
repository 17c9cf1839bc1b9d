"""This module sets a template as a PDF/A-3, in the look of the laboratory's certificates."""

from collections.abc import Callable, Mapping
from functools import partial
from io import BytesIO
from threading import Lock
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _
from weasyprint import HTML, Attachment
from weasyprint.urls import URLFetcher, URLFetcherResponse

from laboratory.typeface import fallback_file, font_file
from laboratory.wording import versions

FONTS = ("Regular", "It", "Semibold", "SemiboldIt")

# Pango and fontconfig are not safe across the threads of a single-process server.
_lock = Lock()


class Assets(URLFetcher):
    """This fetcher serves only what it was given, so a certificate reads neither files nor the network."""

    def __init__(self, assets: Mapping[str, tuple[bytes, str]]) -> None:
        super().__init__(fail_on_errors=True)
        self.assets = assets

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        body, content_type = self.assets[url]
        return URLFetcherResponse(url, body, {"Content-Type": content_type})


def typeset(
    template: str,
    context: dict[str, Any],
    assets: Mapping[str, tuple[bytes, str]],
    dcc: bytes = b"",
    progress: Callable[[int], None] = lambda _pct: None,
) -> bytes:
    """Set a template, whose `assets` map addresses to their content and its type.

    If its element `#first-page` runs on to the second page, it is set again with `crowded` in its context.
    """
    context = context | {"on_paper": True, "page_counter": _page_counter()}
    tighter = (
        None if context.get("crowded") else partial(render_to_string, template, context | {"crowded": True})
    )
    return html_as_pdf(render_to_string(template, context), assets, dcc, progress, tighter)


def html_as_pdf(
    html: str,
    assets: Mapping[str, tuple[bytes, str]],
    dcc: bytes,
    progress: Callable[[int], None],
    tighter: Callable[[], str] | None = None,
) -> bytes:
    """Lay out the HTML and write it as a PDF/A-3, with the DCC attached if there is one.

    If `#first-page` runs on to the second page, the HTML that `tighter` returns is laid out instead.
    """
    with _lock:
        fetcher = Assets({**fonts(), **assets})
        document = HTML(string=html, url_fetcher=fetcher).render()
        if tighter and any("first-page" in page.anchors for page in document.pages[1:]):
            document = HTML(string=tighter(), url_fetcher=fetcher).render()
        progress(85)
        return bytes(
            document.write_pdf(pdf_variant="pdf/a-3b", attachments=[_attached(dcc)] if dcc else None)
        )


def fonts() -> dict[str, tuple[bytes, str]]:
    """Return the bundled fonts as assets, by the addresses that the style sheet gives them."""
    files = {style: font_file(style) for style in FONTS} | {"fallback": fallback_file()}
    return {f"asset:{name}.ttf": (file.read_bytes(), "font/ttf") for name, file in files.items()}


def _attached(dcc: bytes) -> Attachment:
    # From its name, WeasyPrint takes the media type that PDF/A-3 asks for.
    return Attachment(
        file_obj=BytesIO(dcc),
        name="dcc.xml",
        description="Digital Calibration Certificate",
        relationship="Supplement",
    )


def _page_counter() -> SafeString:
    """Return "Page 1 of 5" as a CSS value, since only the layout knows the pages."""
    text = " / ".join(versions(_("Page {page} of {pages}")))
    return mark_safe('"' + text.format(page='" counter(page) "', pages='" counter(pages) "') + '"')
