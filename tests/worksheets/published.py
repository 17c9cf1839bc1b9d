"""The published layouts, ways to change them, and the comparison with their true documents."""

import json
from pathlib import Path

import pytest

import forcemath
from calibrations.document_files import DocumentFile
from labsite.document_files import read_for_document
from tests.worksheets.tables import grid, joined
from worksheets import FileError, Options

LAYOUTS = Path(__file__).with_name("layouts")
INDEX = {each["file"]: each for each in json.loads((LAYOUTS / "index.json").read_text())}
FIGURES = ("force", "mean", "error_pct", "expanded_pct", "reproducibility_pct", "hysteresis_pct")
HELD, FITTED = "machine-reference-held.csv", "fitted-column.csv"
MACHINE, SHORT = "machine-uut-and-reference.csv", "fitted-column-for-a-series.csv"


def rows_of(name):
    text = (LAYOUTS / name).read_text(encoding="utf-8")
    return grid(text.replace(",", ".").replace(";", ",") if ";" in text else text)


def found(name, content=None, **options):
    """Read a layout, or other `content` for the same set-up."""
    content = (LAYOUTS / name).read_bytes() if content is None else content
    content = joined(content).encode() if isinstance(content, list) else content
    setup = json.loads((LAYOUTS / INDEX[name]["setup"]).read_text())
    return setup | read_for_document(DocumentFile(setup, content, name, Options(**options))).readings


def assert_true(name, content=None, **options):
    results = map(
        forcemath.evaluate,
        (found(name, content, **options), json.loads((LAYOUTS / INDEX[name]["truth"]).read_text())),
    )
    ours, truth = (
        [step.get(key) for step in each["steps"] for key in FIGURES] + [each.get("zero_error_pct")]
        for each in results
    )
    assert ours == truth


def refusal(name, content=None, **options):
    with pytest.raises(FileError) as caught:
        found(name, content, **options)
    return caught.value


def headed(name, *heads):
    return [head.split("|") for head in heads] + rows_of(name)[1:]


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def beside(rows, *columns):
    return [[*row, *cells] for row, *cells in zip(rows, *columns, strict=True)]


def displays(machine, standard):
    return headed(
        MACHINE, "Force kN|" + "|".join(f"{each} {at} [kN]" for at in "123" for each in (machine, standard))
    )
