"""These functions return files and charts as responses, for pages and the API."""

import re
from collections.abc import Callable
from hashlib import sha256

from django.core.cache import cache
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language


def file_response(content: bytes, content_type: str, name: str, inline: bool = False) -> HttpResponse:
    disposition = content_disposition_header(not inline, re.sub(r"[/\\]", "-", name)) or ""
    return HttpResponse(bytes(content), content_type, headers={"Content-Disposition": disposition})


def chart_response(draw: Callable[[], str], *identity: object) -> HttpResponse:
    """Return an SVG chart, cached by language. `identity` must be unique to it, even after a restore."""
    key = sha256(repr((*identity, get_language())).encode()).hexdigest()
    return HttpResponse(cache.get_or_set(f"chart.{key}", draw, timeout=3600), content_type="image/svg+xml")
