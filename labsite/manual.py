"""This module serves the Markdown pages in docs/ as the manual, and names the section for each screen."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

from labsite.datadir import ASSETS

DOCS = ASSETS / "docs"
INDEX = "README.md"
SERVED = (".md", ".png", ".svg", ".pdf")
MARKDOWN = MarkdownIt("commonmark").enable("table")

# The section for the URL names that begin with these words. The longest match counts.
# {procedure} stands for the `manual_page` of the run's procedure, so each such page has these sections.
SECTIONS = {
    "account": "api.md#get-a-token",
    "amplifier": "traceability.md#enter-an-amplifier",
    "audit-trail": "quality.md#audit-trail",
    "bench": "{procedure}.md#enter-the-readings",
    "blank-workbook": "files.md#layouts",
    "budget": "{procedure}.md#read-the-result",
    "calibration": "bench.md#read-the-result",
    "calibration-again": "bench.md#calibrate-an-instrument-again",
    "calibration-edit": "bench.md#open-a-calibration",
    "calibration-issue": "quality.md#review",
    "calibration-new": "bench.md#open-a-calibration",
    "calibration-review": "quality.md#review",
    "calibrations": "bench.md",
    "certificate": "quality.md#find-and-check-a-certificate",
    "certificate-chain": "traceability.md#trace-a-certificate",
    "certificate-marks": "quality.md#marks-and-the-check-page",
    "customer": "bench.md#register-the-instrument",
    "customer-import": "files.md#import-customers-and-instruments",
    "dashboard": "README.md#find-your-way",
    "data-sheet-value": "a-priori.md#enter-a-data-sheet-value",
    "draft": "certificate.md",
    "effect-coefficient": "in-use.md#enter-coefficients",
    "history-import": "moving-in.md#import-old-workbooks",
    "impact": "a-priori.md#answer-an-impact",
    "imported-file": "moving-in.md#read-the-comparison",
    "instrument": "bench.md#register-the-instrument",
    "instrument-import": "files.md#import-customers-and-instruments",
    "laboratory": "deployment.md#set-up-the-laboratory",
    "limit": "a-priori.md#release-a-limit",
    "machine": "traceability.md#enter-a-force-machine",
    "machine-study": "traceability.md#work-out-a-machines-uncertainty",
    "mapping": "mappings.md#saved-mappings",
    "own-standard": "testing-machines.md#add-a-force-standard",
    "password": "bench.md#change-your-language-or-password",
    "planner": "a-priori.md#plan-a-calibration",
    "reassessments": "quality.md#earlier-rulings",
    "run": "{procedure}.md#set-up-a-run",
    "run-file": "files.md#read-a-run-from-a-file",
    "run-file-preview": "mappings.md#check-the-preview",
    "run-sources": "a-priori.md#choose-the-values-for-a-run",
    "run-upload-mapping": "mappings.md#sinusoidal-runs",
    "run-uploads": "dynamic.md#read-files",
    "specimen": "a-priori.md#type-samples",
    "standard": "testing-machines.md#add-a-force-standard",
    "studies": "in-use.md",
    "study": "in-use.md#make-a-study",
    "type-sample": "a-priori.md#type-samples",
    "type-sample-import": "a-priori.md#read-specimens-from-a-table",
    "user": "deployment.md#users-and-roles",
    "validation": "quality.md#software-validation",
    "workbook": "moving-in.md#fill-several-runs-from-one-workbook",
}


@dataclass(frozen=True)
class Page:
    """A rendered page has a title, the anchor and text of each main section, and the HTML below the title."""

    title: str
    sections: list[tuple[str, str]]
    html: str


def help_address(url_name: str, procedure_page: str = "bench") -> str:
    """Return the address of the manual's section for a screen, or of the index if the screen has none."""
    start = max(filter(url_name.startswith, SECTIONS), key=len, default="")
    return reverse("manual") + SECTIONS.get(start, "").format(procedure=procedure_page)


def _picture(_renderer: Any, tokens: list[Token], index: int, *_context: Any) -> str:
    """Render a picture as a link to its full size, with its description as the caption."""
    return format_html(
        '<a href="{0}"><img src="{0}" alt="{1}"></a><small aria-hidden="true">{1}</small>',
        tokens[index].attrs["src"],
        tokens[index].content,
    )


MARKDOWN.add_render_rule("image", _picture)


def rendered(source: str) -> Page:
    """Render Markdown that begins with its title, and give the headings the anchors that GitHub would."""
    tokens, sections, seen = MARKDOWN.parse(source), [], Counter[str]()
    for token, inline in pairwise(tokens):
        if token.type == "heading_open":
            text = "".join(child.content for child in inline.children or [])
            slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            token.attrs["id"] = anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
            if token.tag in ("h1", "h2"):
                sections.append((anchor, text))
    html = MARKDOWN.renderer.render(tokens[3:], MARKDOWN.options, {})  # The title is three tokens.
    return Page(sections[0][1], sections[1:], html)


def contents() -> list[tuple[str, list[tuple[str, str]]]]:
    """Return each heading of the index that has a table of pages, with the title and file of each page."""
    parts = (DOCS / INDEX).read_text("utf-8").split("\n## ")[1:]
    pages = {part.partition("\n")[0]: re.findall(r"^\| \[(.+?)\]\((.+?)\)", part, re.M) for part in parts}
    return [(heading, listed) for heading, listed in pages.items() if listed]


@require_safe
def show(request: HttpRequest, page: str = INDEX) -> HttpResponseBase:
    """Serve a page or picture of the manual under its file's name, so that relative links need no change."""
    # The name is only looked up among the files there are. No path is built from it.
    files = {path.relative_to(DOCS).as_posix(): path for path in DOCS.rglob("*") if path.suffix in SERVED}
    if page not in files:
        raise Http404
    if not page.endswith(".md"):
        return FileResponse(files[page].open("rb"))
    context = {"page": rendered(files[page].read_text("utf-8")), "file": page, "contents": contents()}
    return render(request, "manual.html", context)
