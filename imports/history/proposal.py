"""This module proposes the places of facts and figures, from the labels and headings of one workbook."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from imports.history.comparison import RELATIVE_UNITS, has_figures, stated_unit
from imports.history.evaluation import OldWorkbook
from imports.history.places import Figures, Workbook, label_in
from imports.vocabulary import FACTS, FIGURES, OTHER_QUANTITY, REQUIRED
from worksheets import FileError


def proposed_places(old: OldWorkbook) -> dict[str, str]:
    """Return the places that a workbook's labels suggest. Those of figures need its readings to be clear."""
    try:
        facts = proposed_facts(old)
    except FileError:
        return {}
    # A fact that cannot be read must not keep the figures from being proposed.
    result = old.evaluated(facts).result or old.evaluated({}).result
    return facts | (proposed_figures(old.workbook, result) if result else {})


def proposed_facts(old: OldWorkbook) -> dict[str, str]:
    """Return a label for each fact that the workbook seems to state."""
    places: dict[str, str] = {}
    workbook = old.workbook
    # "Nominal force" may head the column of steps.
    head = workbook.table.head if workbook.table else []
    headings = {label_in(cell) for row in head for cell in row.cells.values()}
    for label in _labels(workbook):
        key = next((key for key, fact in FACTS.items() if key not in places and fact.is_label(label)), None)
        if key is None or label in headings:
            continue
        # A required or ambiguous fact keeps its place though it cannot be read, so that the user sees why.
        found = workbook.facts(label)
        if len(found) > 1 or (found and key in REQUIRED) or old.facts({key: label})[0]:
            places[key] = label
    return places


def proposed_figures(workbook: Workbook, result: Mapping[str, Any]) -> dict[str, str]:
    """Return a heading for each quantity of the result that the workbook seems to have too."""
    places: dict[str, str] = {}
    forces = [step["force"] for step in result["steps"]]
    for label in _labels(workbook):
        keys = [key for key, each in FIGURES.items() if each.is_heading(label)]
        if keys == ["reproducibility_pct"] and label.startswith("b") and not has_figures(result, keys[0]):
            keys = ["repeatability_pct"]  # Where nothing is rotated, b needs no prime.
        if keys and not OTHER_QUANTITY.search(label) and (figures := workbook.figures(label, forces)):
            key = _by_unit(keys, figures)
            if has_figures(result, key):
                places.setdefault(key, label)
    return places


def _labels(workbook: Workbook) -> Iterator[str]:
    return (label for cells in workbook.labels.values() if "!" not in (label := label_in(cells[0])))


def _by_unit(keys: list[str], figures: Figures) -> str:
    """Choose between the relative and the absolute form of the first quantity, if a heading fits both."""
    absolute, unit = keys[0].removesuffix("_pct"), stated_unit(figures)
    is_relative = unit in RELATIVE_UNITS if unit else re.search(r"\b(?:rel|W\b|q\b)", figures.heading, re.I)
    return absolute if absolute in keys and not is_relative else keys[0]
