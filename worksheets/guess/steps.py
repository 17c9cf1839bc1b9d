"""This module guesses the columns that place a reading: its step, and the labels of its row."""

from functools import cached_property
from itertools import groupby, pairwise
from math import ceil
from statistics import median

from worksheets import words
from worksheets.body import body_of, label_of, names_zero
from worksheets.guess.draft import Candidate, Draft
from worksheets.headings import Heading, direction_in
from worksheets.kinds import is_like_number, is_missing, is_words, is_zero
from worksheets.mapping import IGNORED, RowRole
from worksheets.needs import StepNeeds
from worksheets.stated_units.columns import stated_units
from worksheets.units import FORCES, MASSES, TONS, may_be_force
from worksheets.wording import gettext as _

_NEWTONS = {unit: float(size) for unit, size in FORCES.items()}
_NEWTONS |= {unit: _NEWTONS[f"{MASSES.get(unit, 't')}f"] for unit in (*MASSES, *TONS)}


class StepColumn:
    """This is the column that orders the rows, with what its numbers say of the table's shape."""

    def __init__(self, draft: Draft, needs: StepNeeds, column: Candidate) -> None:
        self.column, self.needs = column, needs
        role = needs.roles[0]
        self.unit = (
            stated_units(draft.table, draft.table.core, {column.at: role})[column.at].unit or role.unit
        )
        self.is_labelled = False
        top = max(map(abs, column.numbers), default=0)
        zeros = [0.0 if names_zero(label_of(row, column.at)) else None for row in draft.table.core]
        self.forces = [
            zero if value is None else abs(value) * (1000 * abs(value) > top)
            for value, zero in zip(column.values, zeros, strict=True)
        ]
        """These are the magnitudes in each row. A force that was measured is only nearly zero."""

    def scale(self, unit: str) -> float:
        """Return the factor from a unit to the run's, or 1 for a unit that is not known."""
        return _NEWTONS.get(unit, own := _NEWTONS[self.needs.roles[0].unit]) / own

    @cached_property
    def stretches(self) -> list[list[float]]:
        """Return the forces of each loading, without the preloads."""
        runs = [
            list(run) for _loaded, run in groupby((each for each in self.forces if each is not None), bool)
        ]
        top = max(map(max, runs), default=0)
        return [run for run in runs if min(run) < 0.9 * top and run[0]] or runs[:1]

    @cached_property
    def descends(self) -> bool:
        return any(after < before for run in self.stretches for before, after in pairwise(run))

    @property
    def rounds(self) -> int:
        return max(1, len(self.stretches) // self.needs.parts)

    def expected(self, plan: int = 0) -> int:
        """Return how many series' columns a table of this shape needs for one of the plans."""
        series = self.needs.plans[plan]
        if self.descends or self.rounds > 1:
            series = [each for each in series if each.direction == "up"]
        return 1 if self.is_labelled else ceil(len(series) / self.rounds)

    def pairs(self, other: Candidate) -> list[tuple[float, float]]:
        pairs = zip(self.forces, other.values, strict=True)
        return [(force, value) for force, value in pairs if force is not None and value is not None]

    def is_followed_by(self, other: Candidate) -> bool:
        """Tell whether a column rises and falls with the load, or against it, unlike a counter or an error."""
        changes = [(b[0] - a[0]) * (b[1] - a[1]) for a, b in pairwise(self.pairs(other)) if a[0] != b[0]]
        along = max(sum(each > 0 for each in changes), sum(each < 0 for each in changes))
        return along >= 0.7 * len(changes) > 0 and (
            self.column.counts_up or not other.counts_up or len(other.numbers) < len(self.column.numbers)
        )

    def is_near(self, other: Candidate) -> bool:
        """Tell whether most of a column's values are forces within 10 % of their steps."""
        scale = self.scale(next(iter(other.units), self.unit)) / self.scale(self.unit)
        near = [abs(abs(value) * scale - force) <= force / 10 for force, value in self.pairs(other) if force]
        return 2 * sum(near) > len(near)

    def size(self, other: Candidate) -> float:
        """Return the change of a column's value for a unit of the steps."""
        slopes = [abs((b[1] - a[1]) / (b[0] - a[0])) for a, b in pairwise(self.pairs(other)) if a[0] != b[0]]
        return median(slopes or [0])


def guess_steps(draft: Draft, needs: StepNeeds) -> StepColumn | None:
    """Settle the columns that are no series, and return the one of the steps if there is one."""
    labels: dict[str, Candidate] = {}
    for column in draft.columns:
        heading, cells = column.heading, [row[column.at] for row in draft.table.core]
        is_numeric = column.at in draft.table.filled or any(map(is_like_number, cells))
        if heading.says(words.PRELOAD) or _("Last preload") in heading.parts:
            is_force = any(map(may_be_force, column.units)) and not may_be_force(needs.main.unit)
            is_read = column.named_among(needs.measured) in (None, needs.main) and not is_force
            column.give(
                "preload" if needs.role("preload") and is_read and column.numbers else IGNORED, "heading"
            )
        elif label := _label(column):
            labels.setdefault(label, column)
            column.give(IGNORED, "heading")
        elif heading.is_aside or (heading.says(words.UNIT) and not is_numeric):
            column.give(IGNORED, "heading")
        elif heading.is_marked and (is_numeric or all(map(is_missing, cells))):
            continue
        elif len(column.numbers) < 2 and not (is_numeric and heading.is_reading):
            column.give(IGNORED, "position")
        elif len(set(column.numbers)) == 1 < len(column.numbers) == len(column.values):
            column.give(IGNORED, "numbers")
    for earlier in draft.having("preload")[:-1]:
        earlier.give(IGNORED, "position")
    if not draft.open:
        return None
    step = StepColumn(draft, needs, _step_column(draft, needs))
    step.is_labelled = _needs_labels(step, labels)
    for role, column in labels.items():
        if step.is_labelled or (role == "position" and (step.rounds > 1 or step.descends)):
            column.give(role, "heading" if column.heading.text else "numbers")
    return step


def _label(column: Candidate) -> str:
    """Return the role of a column that names each row's series, direction or position, or ""."""
    heading = column.heading
    texts = [cell.text for row in column.table.core if not is_missing(cell := row[column.at])]
    repeats = 0 < len(set(texts)) <= len(texts) / 2
    if heading.is_force or heading.is_reading or heading.number is not None or not texts:
        return ""
    if heading.says(words.POSITION) and not heading.is_marked:
        return "position"
    if (
        repeats
        and not column.numbers
        and all(direction_in(text) and not Heading(heading.cell, (text,)).number for text in texts)
    ):
        return "direction"
    if repeats and heading.says(words.DIRECTION):
        return "direction"
    are_names = not column.numbers and all(
        Heading(heading.cell, (text,)).is_series_name for text in set(texts)
    )
    return (
        "series" if repeats and (are_names or (heading.says(words.SERIES) and not heading.is_marked)) else ""
    )


def _step_column(draft: Draft, needs: StepNeeds) -> Candidate:
    def is_worded(each: Candidate) -> bool:
        return each.heading.says(words.FORCE, words.NOMINAL)

    def has_unit(each: Candidate) -> bool:
        return any(may_be_force(unit) or unit in TONS for unit in each.units)

    def only_counts(each: Candidate) -> bool:
        """Tell whether a column only rises, while another comes back to zero."""
        rows = [at for at, value in enumerate(each.values) if value is not None]
        returns = any(
            sum(other.values[at] == 0 for at in rows) > 1 for other in draft.open[:-1] if other is not each
        )
        return each.counts_up and returns and not has_unit(each)

    def rank(each: Candidate) -> tuple[bool, ...]:
        heading, is_nominal = each.heading, each.heading.says(words.NOMINAL)
        is_acted = (
            heading.says(words.APPLIED, words.MEASURED, words.REFERENCE, words.MACHINE) and not is_nominal
        )
        is_vague = not (heading.says(words.FORCE) or has_unit(each))
        is_share = "%" in each.units or heading.says(words.PER_CENT, words.WEIGHTS)
        return is_share, is_vague, is_acted, not is_nominal, not is_worded(each), not has_unit(each)

    numeric = [each for each in draft.open if each.numbers and not only_counts(each)] or draft.open
    free = [
        each
        for each in numeric
        if each.named_among(needs.measured) is not needs.main or each.heading.says(words.NOMINAL)
    ]
    told = [each for each in free if (is_worded(each) or has_unit(each)) and "mV/V" not in each.units]
    unmarked = sorted((each for each in told if not each.heading.is_marked), key=rank)
    first = [each for each in numeric[:1] if each in free and not each.heading.is_marked]
    column = [*unmarked, *first, *sorted(told, key=lambda each: -len(each.numbers)), *numeric][0]
    column.give("step", "heading" if column in told else "position")
    for counter in (
        each for each in draft.open if each.heading.says(words.STEP) and not each.heading.is_force
    ):
        if not (counter.heading.is_marked or has_unit(counter)):
            counter.give(IGNORED, "heading")
    return column


def _needs_labels(step: StepColumn, labels: dict[str, Candidate]) -> bool:
    """Tell whether only the labels put the rows in order. In a log, they merely repeat what the order says."""
    rows, (series, direction) = step.column.table.core, (labels.get(each) for each in ("series", "direction"))
    if not (series or direction) or len(set(step.forces)) == len(list(filter(None, step.forces))) + 1:
        return False
    cells = [[row[each.at] for each in (series, direction) if each] for row in rows]
    named = [Heading(each[0], tuple(cell.text for cell in each)) for each in cells]
    numbers = [
        each.number
        for each, force in zip(named, step.forces, strict=True)
        if force and each.number is not None
    ]
    forces = [0.0, *(force or 0 for force in step.forces), 0.0]
    rises = (
        each.direction == "down" and force and (force > before or force < after)
        for each, before, force, after in zip(named, forces, forces[1:], forces[2:], strict=False)
    )
    loadings = sum(each.direction == "up" for each in step.needs.plans[-1]) * step.needs.parts
    is_closed = not (step.forces[0] or step.forces[-1])
    return numbers != sorted(numbers) or any(rises) or len(step.stretches) > loadings or not is_closed


def guess_zero_rows(draft: Draft, step: StepColumn) -> None:
    """Propose a row with an unknown label as one of zeros, if its readings are near those at the force 0."""
    table, at, readings = draft.table, step.column.at, draft.having(step.needs.main.key)
    for row in body_of(table, table.rows, at, [each.at for each in readings]) if readings else ():
        label = label_of(row, at)
        if (
            not is_words(label)
            or names_zero(label)
            or is_zero(label)
            or any(each.label == label.text for each in draft.rows)
        ):
            continue
        near = [
            abs(value - min(pairs)[1]) < 0.02 * abs(max(pairs)[1] - min(pairs)[1])
            for each in readings
            if (value := table.rough(row[each.at])) is not None and (pairs := step.pairs(each))
        ]
        if near and all(near):
            draft.rows.append(RowRole(at=row.name, label=label.text[:1000], role="zero"))
            message = _("Cell %(cell)s: “%(text)s” is not a force. Does this row hold zero readings?")
            draft.doubt(message, [], **label.named)
