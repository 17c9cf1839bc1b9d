"""This module fits a saved mapping to a table whose headings are not quite its own."""

from collections import Counter

from worksheets.mapping import IGNORED, Column, Mapping

Key = tuple[str, int, int]
"""This is a heading, which of its occurrences it is, and how many there are."""


def _by_heading(columns: list[Column]) -> dict[Key, Column]:
    headed = [(" ".join(each.heading.casefold().split()), each) for each in columns if each.heading]
    counts, seen, found = Counter(text for text, _column in headed), Counter[str](), {}
    for text, column in headed:
        seen[text] += 1
        found[text, seen[text], counts[text]] = column
    return found


def most_alike(mapping: Mapping, saved: dict[str, Mapping]) -> str:
    """Name the saved mapping that runs the same way and shares the most headings, if that is over half."""
    own = _by_heading(mapping.columns).keys()
    same_way = [name for name, each in saved.items() if bool(each.transposed) == bool(mapping.transposed)]

    def share(name: str) -> float:
        other = _by_heading(saved[name].columns).keys()
        return len(own & other) / max(len(own), len(other), 1)

    return max((name for name in same_way if share(name) > 0.5), key=share, default="")


def fitted(columns: list[Column], saved: Mapping) -> list[Column]:
    """Give each column the saved role of its heading, or else that of its place, which must be confirmed."""
    theirs = _by_heading(saved.columns)
    told = {each.at: theirs[key] for key, each in _by_heading(columns).items() if key in theirs}
    left = {each.at: each for each in saved.columns if each not in told.values()}
    found = []
    for column in columns:
        other = told.get(column.at) or left.get(column.at) or Column(at=column.at, role=IGNORED)
        update = {"at": column.at, "heading": column.heading, "basis": "user"}
        if column.at not in told:
            unit = other.unit if other.stated_unit == column.stated_unit else ""
            update |= {"basis": "position", "unit": unit}
        found.append(other.model_copy(update=update))
    return found
