"""This module takes out of the series what only looks like one: deflections, means, fits and other runs."""

from worksheets.guess.draft import Candidate, Draft, give
from worksheets.guess.shape import Shape
from worksheets.guess.worked_out import is_deflection, is_worked_out
from worksheets.mapping import IGNORED
from worksheets.wording import gettext as _


def ask_further(draft: Draft, columns: list[Candidate]) -> None:
    if columns:
        draft.doubt(_("The headings in %(cells)s are not understood. Are these further series?"), columns)


class Surplus:
    def __init__(self, draft: Draft, shape: Shape, worded: list[Candidate]) -> None:
        self.draft, self.shape, self.needs = draft, shape, shape.needs
        self.headed = [each for each in self.series if each in worded or each.heading.is_counted]

    @property
    def series(self) -> list[Candidate]:
        return self.draft.having(self.needs.main.key)

    def drop(self) -> None:
        series = self.series
        copies = [
            each for at, each in enumerate(series) if any(is_deflection(each, own) for own in series[:at])
        ]
        if 2 * len(copies) == len(series) > 2:
            give(copies, IGNORED, "numbers")
        for column in reversed(self.series):
            self._check_numbers(column)
        self._check_headings()

    def _check_numbers(self, column: Candidate) -> None:
        peers, is_headed = [each for each in self.series if each is not column], column in self.headed
        is_spare = len(peers) >= self.shape.expected()
        # What is worked out follows the series, unless a word of its own heads it.
        may_be = column is self.series[-1] or (not is_headed and (is_spare or len(column.heading.stem) > 2))
        is_named = column.named_among(self.needs.measured)
        is_alike = column.heading.is_counted or any(
            each.heading.text == column.heading.text != "" for each in peers
        )
        if is_spare and column.numbers and not (is_named or self.shape.is_followed_by(column)):
            column.give(IGNORED, "numbers")
        elif may_be and is_worked_out(column, peers, self.shape, is_headed=is_alike):
            column.give(IGNORED, "numbers")
            message = _(
                "Below cell %(cell)s stands the mean or a fit of the series, so it is not one of them."
            )
            if is_alike or not is_spare:
                self.draft.doubt(message, [column])
            else:
                self.draft.notes.append(message % column.heading.cell.named)

    def _check_headings(self) -> None:
        """Leave out or doubt a series that is headed unlike the others, such as "With accessories"."""
        series, top = self.series, self.shape.top
        # A decreasing series has an empty cell at the top step, which nothing that is worked out has.
        rising = [
            each for each in series if each.heading.direction != "down" and each.values[top] is not None
        ]
        stems = [each.heading.stem for each in rising if each in self.headed]
        if not stems and len({each.heading.stem for each in rising}) > 1:
            ask_further(self.draft, rising[self.shape.expected() :])
        odd = [
            each
            for each in rising
            if stems and (each not in self.headed or each.heading.stem != max(stems, key=stems.count))
        ]
        if len(series) - len(odd) >= self.shape.expected():
            give(odd, IGNORED)
            # With them the table may fit a longer plan, or they may be the series and the others not.
            fits = len(series) in map(len, self.needs.plans) and self.shape.rounds == 1
            are_many = 2 * sum(each in self.headed for each in odd) >= len(series)
            if fits or are_many:
                ask_further(self.draft, odd)
        else:
            ask_further(
                self.draft, [each for each in odd if each not in self.headed and each.at > self.headed[-1].at]
            )
