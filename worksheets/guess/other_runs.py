"""This module doubts a table whose series are named as if they were not all readings of one run."""

import re

from worksheets import words
from worksheets.guess.draft import Draft
from worksheets.guess.shape import Shape
from worksheets.headings import Heading
from worksheets.kinds import is_words
from worksheets.wording import gettext as _

# A serial number, a year, or one of a transducer's bridges.
_ITEM = re.compile(r"\bS/?N\W*\w+|\b(?:19|20)\d\d\b|\b(?:bridge|\w*brücke) [AB]\b", re.I)
_OPPOSITES = (tuple(words.DIRECTIONS_OF_FORCE.values()), (words.AS_FOUND, words.AS_LEFT))


def check_one_run(draft: Draft, shape: Shape) -> None:
    series, labels = draft.having(shape.needs.main.key), _labels(draft, shape)
    names = [each.heading for each in series] + labels
    odd = [each for each in labels if each.says(words.MEAN_OR_FIT)]
    if not all(each.heading.says(words.CORRECTED) for each in series):
        odd += [each.heading for each in series if each.heading.says(words.CORRECTED)]
    items = {match[0]: each.heading for each in series if (match := _ITEM.search(each.heading.text))}
    odd += list(items.values())[1:]
    for one, other in _OPPOSITES:
        if any(each.says(one) and not each.says(other) for each in names):
            odd += [each for each in names if each.says(other) and not each.says(one)]
    if odd:
        message = _("Cell %(cell)s says “%(text)s”. Are all these series readings of one run?")
        draft.doubt(message, series, **odd[0].cell.named)


def _labels(draft: Draft, shape: Shape) -> list[Heading]:
    """Return the words that name loadings which stand below each other: in their rows, or above them."""
    table = draft.table
    if shape.rounds == 1 and not shape.is_labelled:
        return []
    loaded = [row for row, force in zip(table.core, shape.forces, strict=True) if force]
    lines = [row for row in table.titles[-1:] + table.rows if len(row.cells) == 1]
    lines = [row for row in lines if loaded and row.index < loaded[-1].index]
    cells = {cell.text: cell for row in reversed(lines + loaded) for cell in row.cells.values()}
    return [Heading(cell, (text,)) for text, cell in cells.items() if is_words(cell)]
