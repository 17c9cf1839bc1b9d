"""A certificate's content as a PDF/A-3."""

from collections.abc import Callable, Mapping
from io import BytesIO
from threading import Lock
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _
from weasyprint import HTML, Attachment
from weasyprint.urls import URLFetcher, URLFetcherResponse

from budgets.reports import report_of
from calibrations.models import Calibration, Direction, InstrumentType, Machine, Stage
from certificates.content import PRINTED_FINDINGS, Content, standards_of
from certificates.qr import qr_svg
from laboratory.wording import versions, written_in

FONTS = ("Regular", "It", "Semibold", "SemiboldIt")

# Pango and fontconfig are not safe across the threads of a single-process server.
_lock = Lock()


class Assets(URLFetcher):
    """Serves what it was given and nothing else: a certificate reads neither files nor the network."""

    def __init__(self, assets: Mapping[str, tuple[bytes, str]]) -> None:
        super().__init__(fail_on_errors=True)
        self.assets = assets

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        body, content_type = self.assets[url]
        return URLFetcherResponse(url, body, {"Content-Type": content_type})


def render_pdf(
    content: Content, logo: bytes = b"", progress: Callable[[int], None] = lambda _pct: None, dcc: bytes = b""
) -> bytes:
    assets = {
        f"asset:{style}.ttf": ((settings.FONT_DIR / f"SourceSansPro-{style}.ttf").read_bytes(), "font/ttf")
        for style in FONTS
    }
    assets["asset:logo.png"] = (logo, "image/png")
    if check_url := (content["issue"] or {}).get("check_url"):
        assets["asset:check.svg"] = (qr_svg(check_url).encode(), "image/svg+xml")
    languages = content["language"].split("+")
    with written_in(*languages):
        runs = [_run_context(run) for run in content["runs"]]
        for number, run in enumerate(runs, start=1):
            for name in run["report"].charts:
                assets[f"asset:{number}-{name}.svg"] = (run["report"].chart(name).encode(), "image/svg+xml")
            progress(10 + 40 * number // len(runs))
        context = content | _labels(content) | {"runs": runs, "has_logo": bool(logo), "lang": languages[0]}
        html = render_to_string(
            "certificates/pdf/certificate.html", context | {"page_counter": _page_counter()}
        )
    with _lock:
        document = HTML(string=html, url_fetcher=Assets(assets)).render()
        progress(85)
        return bytes(
            document.write_pdf(pdf_variant="pdf/a-3b", attachments=[_attached(dcc)] if dcc else None)
        )


def _attached(dcc: bytes) -> Attachment:
    # From its name, WeasyPrint takes the media type that PDF/A-3 asks for.
    return Attachment(
        file_obj=BytesIO(dcc),
        name="dcc.xml",
        description="Digital Calibration Certificate",
        relationship="Supplement",
    )


def _page_counter() -> SafeString:
    """A CSS value: only the layout knows the pages."""
    text = " / ".join(versions(_("Page {page} of {pages}")))
    return mark_safe('"' + text.format(page='" counter(page) "', pages='" counter(pages) "') + '"')


def _labels(content: Content) -> dict[str, Any]:
    calibration = content.get("calibration", {})
    return {
        "kind": _label(InstrumentType.Kind, content.get("instrument", {}).get("type", {}).get("kind")),
        "inspection": _label(Calibration.Inspection, calibration.get("inspection")),
        "excitation": _label(Calibration.Excitation, calibration.get("excitation")),
    }


def _run_context(run: dict[str, Any]) -> dict[str, Any]:
    findings = run["result"]["findings"]
    report = report_of(run["document"], run["result"])
    recorded = {
        end: run[f"temperature_{end}"] for end in ("min", "max") if run.get(f"temperature_{end}") is not None
    }
    return run | {
        "report": report,
        "standards": standards_of(run, report),
        "temperature": recorded if len(recorded) == 2 else run["document"].get("temperature"),
        "direction": _label(Direction, run.get("direction")),
        "stage": _label(Stage, run.get("stage")),
        "machine_kind": _label(Machine.Kind, (run.get("machine") or {}).get("kind")),
        "departures": [each for each in findings if each["severity"] == "departure"],
        "notes": [each for each in findings if each["code"] in PRINTED_FINDINGS],
    }


def _label(choices: Any, value: str | None) -> Any:
    return choices(value).label if value else ""
