"""This package proposes a mapping for a table, and says what a person must confirm before it is used.

A table without force steps is known by its headings alone. In any other, `steps` finds the columns that
place a reading, `displays` those that were read, and `series` the series of each. `worked_out` tells a
mean or a fit from a series, `other_runs` doubts what belongs elsewhere, and `units` proposes the units.
"""

from worksheets.guess.displays import Displays
from worksheets.guess.draft import Draft
from worksheets.guess.other_runs import check_one_run
from worksheets.guess.series import guess_series
from worksheets.guess.steps import guess_steps, guess_zero_rows
from worksheets.guess.units import guess_units
from worksheets.needs import Needs, StepNeeds
from worksheets.table import Table

__all__ = ["Draft", "guess"]


def guess(table: Table, needs: Needs) -> Draft:
    draft = Draft(table, needs)
    if isinstance(needs, StepNeeds):
        if shape := guess_steps(draft, needs):
            Displays(draft, shape).guess()
            guess_series(draft, needs, shape)
            check_one_run(draft, shape)
            guess_zero_rows(draft, shape)
    else:
        for column in draft.columns:
            if role := column.named_among(needs.roles):
                column.give(role.key, "heading")
    guess_units(draft)
    return draft
