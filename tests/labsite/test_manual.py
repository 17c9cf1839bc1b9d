"""The manual is served whole, its links lead somewhere, and every screen's Help opens its own section."""

import re
from fnmatch import fnmatch
from functools import cache
from urllib.parse import urldefrag, urljoin

import pytest
from lxml import html

from labsite import manual
from procedures import PROCEDURES
from tests.lab import ROOT

PAGES = sorted(path.relative_to(manual.DOCS).as_posix() for path in manual.DOCS.rglob("*.md"))
PROCEDURE_PAGES = sorted({each.setup.manual_page for each in PROCEDURES})


@cache
def tree(file):
    return html.fromstring(f"<div>{manual.rendered(file.read_text('utf-8')).html}</div>")


def links(file):
    return [link for link in tree(file).xpath("//@href | //@src") if not link.startswith("https://doi.org/")]


def leads_somewhere(file, link):
    name, anchor = urldefrag(link)
    target = file.parent / name if name else file
    return target.is_file() and (not anchor or anchor in tree(target).xpath("//@id"))


def help_of(response):
    (address,) = html.fromstring(response.text).xpath("//header//a[. = 'Help']/@href")
    return address.removeprefix("/manual/")


def test_no_link_is_broken_and_none_leaves_the_manual():
    files = [ROOT / "README.md", *(manual.DOCS / page for page in PAGES)]
    assert [(file, link) for file in files for link in links(file) if not leads_somewhere(file, link)] == []
    used = {
        urldefrag(urljoin(f"/manual/{page}", link)).url
        for page in PAGES
        for link in links(manual.DOCS / page)
    }
    assert [address for address in used if not address.startswith("/manual/")] == []
    assert [path for path in manual.DOCS.glob("images/*") if f"/manual/images/{path.name}" not in used] == []


def test_the_contents_list_every_page():
    listed = [file for _heading, pages in manual.contents() for _title, file in pages]
    assert sorted([manual.INDEX, *listed]) == PAGES


@pytest.mark.parametrize("procedure_page", PROCEDURE_PAGES)
def test_every_section_that_help_leads_to_exists(procedure_page):
    links = [manual.help_address(name, procedure_page).removeprefix("/manual/") for name in manual.SECTIONS]
    assert [link for link in links if not leads_somewhere(manual.DOCS / manual.INDEX, link)] == []


def test_help_on_a_runs_pages_follows_its_procedure(lab, browse, monkeypatch):
    client, run = browse(lab.technician), lab.measured_run()
    budget = lab.evaluate(run)
    sections = {
        f"/calibrations/{run.calibration_id}/runs/new/": "set-up-a-run",
        f"/runs/{run.pk}/edit/": "set-up-a-run",
        f"/runs/{run.pk}/": "enter-the-readings",
        f"/budgets/{budget.pk}/": "read-the-result",
        f"/budgets/{budget.pk}/steps/0/": "read-the-result",
    }
    for page in PROCEDURE_PAGES:
        monkeypatch.setattr(type(run.procedure), "manual_page", page)
        for path, section in sections.items():
            assert help_of(client.get(path)) == f"{page}.md#{section}"


def test_every_page_and_picture_is_served(lab, browse):
    client = browse(lab.reader)
    kinds = {".md": "text/html", ".png": "image/png", ".svg": "image/svg+xml", ".pdf": "application/pdf"}
    for file in filter(lambda path: path.is_file(), manual.DOCS.rglob("*")):
        response = client.get(f"/manual/{file.relative_to(manual.DOCS).as_posix()}")
        assert response.status_code == 200, file
        assert response["Content-Type"].startswith(kinds[file.suffix]), file
        assert response.getvalue()
    assert "The Forcelab manual" in client.get("/manual/").text
    assert "nur auf Englisch" in client.get("/manual/", headers={"Accept-Language": "de"}).text


def test_a_diagram_is_served_and_no_other_kind_of_file(lab, browse, monkeypatch, tmp_path):
    (tmp_path / "diagram.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    (tmp_path / "notes.txt").write_text("Not part of the manual.")
    monkeypatch.setattr(manual, "DOCS", tmp_path)
    client = browse(lab.reader)
    response = client.get("/manual/diagram.svg")
    assert (response["Content-Type"], response.getvalue()[:4]) == ("image/svg+xml", b"<svg")
    assert client.get("/manual/notes.txt").status_code == 404


@pytest.mark.parametrize("page", ["missing.md", "methods", "methods/", "../README.md"])
def test_a_name_that_is_no_page_of_the_manual_is_not_found(lab, browse, page):
    assert browse(lab.reader).get(f"/manual/{page}").status_code == 404


def test_headings_get_the_anchors_that_github_gives():
    page = manual.rendered("# Title\n\n## A machine's `W`, in %\n\n## Limits\n\n### Limits\n")
    assert page.title == "Title"
    assert re.findall('id="(.*?)"', page.html) == ["a-machines-w-in-", "limits", "limits-1"]


def test_the_docker_image_is_built_with_the_manual():
    patterns = (ROOT / ".dockerignore").read_text().split()
    for name in ("docs", "docs/README.md", "docs/images", "docs/images/bench.png"):
        assert not any(fnmatch(name, pattern) for pattern in patterns)
