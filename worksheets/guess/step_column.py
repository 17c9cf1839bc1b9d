"""This module picks the column that holds the force steps, or finds that the table has none."""

from collections import Counter

from worksheets import words
from worksheets.guess.draft import Candidate, Draft
from worksheets.headings import Heading
from worksheets.mapping import IGNORED, Basis
from worksheets.needs import StepNeeds
from worksheets.wording import gettext as _


def step_column(draft: Draft, needs: StepNeeds) -> Candidate:
    """Give the likeliest column the role of the steps. Without one, the run's steps stand in for it."""
    column, basis = _likeliest(draft, needs)
    heading = column.heading
    is_bare = not (heading.says(words.FORCE) or column.has_force_unit or draft.has_runs_steps(column))
    only_counts = is_bare and column.is_ordinal and heading.says(words.STEP)
    in_order = needs.in_order(len(column.values))
    if in_order and (only_counts or (is_bare and heading.is_series_name)):
        draft.doubt(_("The table has no column of forces. Do its rows follow the run’s steps?"), [column])
        column = Candidate(draft.table, column.at, Heading(heading.cell))
        column.values = [float(force) for force in in_order]
    else:
        column.give("step", basis)
        if only_counts:
            draft.doubt(_("Cell %(cell)s: are these forces, or only the numbers of the steps?"), [column])
    for each in draft.open:
        if each.heading.says(words.STEP) and not (each.heading.is_marked or each.has_force_unit):
            each.give(IGNORED, "heading")
    return column


def _likeliest(draft: Draft, needs: StepNeeds) -> tuple[Candidate, Basis]:
    """Prefer a heading that tells of force and belongs to no series, and then the first column."""
    numeric = [each for each in draft.open if each.numbers and not _is_counter(each, draft)] or draft.open
    texts = Counter(each.heading.text for each in numeric if each.heading.text and not each.heading.is_force)
    series = [each for each in numeric if each.heading.is_marked or texts[each.heading.text] > 1]
    roundest = min(numeric, key=lambda each: each.digits)

    def may_be_steps(each: Candidate) -> bool:
        """Tell whether a column is free. Beside a standard's own columns, "Reference force" is."""
        has_others = bool(series) or (each is roundest and len(numeric) > 2)
        is_likely = has_others and (each.heading.is_force or each is numeric[0])
        return is_likely or each.named_among(needs.measured) is not needs.main

    def rank(each: Candidate) -> tuple[bool, ...]:
        says, is_nominal = each.heading.says, each.heading.says(words.NOMINAL)
        is_share = "%" in each.units or says(words.PER_CENT, words.WEIGHTS)
        is_fraction = not each.units and max(each.numbers, default=0) == 1
        is_other = is_share or is_fraction or each.heading.is_reading or (each.is_ordinal and not each.units)
        is_vague = not (says(words.FORCE) or each.has_force_unit)
        is_acted = says(words.APPLIED, words.MEASURED, words.REFERENCE, words.MACHINE) and not is_nominal
        by_words = is_acted and each is not roundest, not is_nominal, not says(words.FORCE)
        return is_other, is_vague, *by_words, needs.roles[0].unit not in each.units, not each.has_force_unit

    free = list(filter(may_be_steps, numeric))
    told = [each for each in free if each.heading.says(words.FORCE) or each.has_force_unit]
    told = [each for each in numeric if each.heading.says(words.NOMINAL) or each in told]
    told = [each for each in told if "mV/V" not in each.units]
    alone = sorted((each for each in told if each not in series), key=rank)
    first = [each for each in numeric[:1] if each in free and each not in series]
    column = [*alone, *first, *sorted(told, key=lambda each: -len(each.numbers)), *numeric][0]
    return column, "heading" if column in told else "position"


def _is_counter(column: Candidate, draft: Draft) -> bool:
    """Tell whether a column only rises, while another comes back to zero."""
    rows = [at for at, value in enumerate(column.values) if value is not None]
    zeros = (sum(other.values[at] == 0 for at in rows) for other in draft.open[:-1])
    return column.counts_up and max(zeros, default=0) > 1 and not column.has_force_unit
