"""This module guesses the columns that place a reading: its step, and the labels of its row."""

from worksheets import words
from worksheets.body import body_of, label_of, names_zero
from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.shape import Shape
from worksheets.headings import Heading, direction_in
from worksheets.kinds import is_like_number, is_missing, is_words, is_zero
from worksheets.mapping import IGNORED, RowRole
from worksheets.needs import StepNeeds
from worksheets.units import TONS, may_be_force
from worksheets.wording import gettext as _


def guess_steps(draft: Draft, needs: StepNeeds) -> Shape | None:
    """Settle the columns that are no series, and return the shape that the steps give, if there are any."""
    labels: dict[str, Candidate] = {}
    for column in draft.columns:
        heading, cells = column.heading, [row[column.at] for row in draft.table.core]
        # A series that is damaged, or left empty in a form, is still one if its heading says so.
        may_be_series = any(map(is_like_number, cells)) or (heading.is_marked and all(map(is_missing, cells)))
        if heading.says(words.PRELOAD) or _("Last preload") in heading.parts:
            is_read = column.named_among(needs.measured) in (None, needs.main) and bool(column.numbers)
            is_read = is_read and (may_be_force(needs.main.unit) or not _has_unit(column))
            column.give("preload" if is_read and needs.role("preload") else IGNORED, "heading")
        elif label := _label(column):
            labels.setdefault(label, column)
            column.give(IGNORED, "heading")
        elif heading.is_aside or (heading.says(words.UNIT) and not column.numbers):
            column.give(IGNORED, "heading")
        elif may_be_series and (heading.is_marked or heading.is_reading):
            continue
        elif len(set(column.numbers)) < 2:
            column.give(IGNORED, "position")
    for earlier in draft.having("preload")[:-1]:
        earlier.give(IGNORED, "position")
    if not draft.open:
        return None
    shape = Shape(_step_column(draft, needs), needs)
    shape.is_labelled = _needs_labels(
        shape, [labels[each] for each in ("series", "direction") if each in labels]
    )
    cells = [row[labels["series"].at] for row in draft.table.core] if "series" in labels else []
    named = [Heading(cells[0], (text,)) for text in {cell.text for cell in cells} - {""}]
    shape.is_numbered = all(each.number for each in named) and len({each.stem for each in named}) == 1
    for role, column in labels.items():
        if shape.is_labelled or (role == "position" and (shape.rounds > 1 or shape.descends)):
            column.give(role, "heading" if column.heading.text else "numbers")
    return shape


def _has_unit(column: Candidate) -> bool:
    return any(may_be_force(unit) or unit in TONS for unit in column.units)


def _label(column: Candidate) -> str:
    """Return the role of a column that names each row's series, direction or position, or ""."""
    heading, cells = column.heading, [row[column.at] for row in column.table.core]
    names = [Heading(cell, (text,)) for text, cell in {cell.text: cell for cell in cells}.items() if text]
    if heading.is_force or heading.is_reading or heading.is_marked or not 0 < len(names) <= len(cells) / 2:
        return ""
    if heading.says(words.POSITION):
        return "position"
    if heading.says(words.DIRECTION) or all(direction_in(each.text) and not each.number for each in names):
        return "direction"
    return "series" if heading.says(words.SERIES) or all(each.is_series_name for each in names) else ""


def _step_column(draft: Draft, needs: StepNeeds) -> Candidate:
    def only_counts(each: Candidate) -> bool:
        """Tell whether a column only rises, while another comes back to zero."""
        rows = [at for at, value in enumerate(each.values) if value is not None]
        zeros = (sum(other.values[at] == 0 for at in rows) for other in draft.open[:-1])
        return each.counts_up and max(zeros, default=0) > 1 and not _has_unit(each)

    def rank(each: Candidate) -> tuple[bool, ...]:
        says, is_nominal = each.heading.says, each.heading.says(words.NOMINAL)
        is_share = "%" in each.units or says(words.PER_CENT, words.WEIGHTS)
        is_acted = says(words.APPLIED, words.MEASURED, words.REFERENCE, words.MACHINE) and not is_nominal
        is_vague = not (says(words.FORCE) or _has_unit(each))
        is_other = is_share or each.heading.is_reading or (each.is_ordinal and not each.units)
        by_unit = needs.roles[0].unit not in each.units, not _has_unit(each)
        return is_other, is_vague, is_acted, not is_nominal, not says(words.FORCE), *by_unit

    numeric = [each for each in draft.open if each.numbers and not only_counts(each)] or draft.open
    free = [each for each in numeric if each.named_among(needs.measured) is not needs.main]
    told = [each for each in free if each.heading.says(words.FORCE) or _has_unit(each)]
    told = [each for each in numeric if each.heading.says(words.NOMINAL) or each in told]
    told = [each for each in told if "mV/V" not in each.units]
    unmarked = sorted((each for each in told if not each.heading.is_marked), key=rank)
    first = [each for each in numeric[:1] if each in free and not each.heading.is_marked]
    column = next(iter(unmarked + first + sorted(told, key=lambda each: -len(each.numbers)) + numeric))
    column.give("step", "heading" if column in told else "position")
    for each in draft.open:
        if each.heading.says(words.STEP) and not (each.heading.is_marked or _has_unit(each)):
            each.give(IGNORED, "heading")
    return column


def _needs_labels(shape: Shape, labels: list[Candidate]) -> bool:
    """Tell whether only the labels put the rows in order. In a log, they repeat what the order says."""
    forces = [force or 0 for force in shape.forces]
    if not labels or len(set(forces) - {0}) == len(list(filter(None, forces))):
        return False
    rows = [[row[each.at] for each in labels] for row in shape.column.table.core]
    named = [Heading(cells[0], tuple(cell.text for cell in cells)) for cells in rows]
    numbers = [each.number or 0 for each, force in zip(named, forces, strict=True) if force and each.number]
    rises = (
        each.direction == "down" and force and (force > before or force < after)
        for each, before, force, after in zip(named, [0, *forces], forces, [*forces[1:], 0], strict=False)
    )
    most = sum(each.direction == "up" for each in shape.needs.plans[-1]) * shape.needs.parts
    return (
        numbers != sorted(numbers)
        or any(rises)
        or len(shape.stretches) > most
        or bool(forces[0] or forces[-1])
    )


def guess_zero_rows(draft: Draft, shape: Shape) -> None:
    """Propose a row with an unknown label as one of zeros, if its readings are near those at the force 0."""
    table, at = draft.table, shape.column.at
    ends = {
        each.at: (min(pairs)[1], max(pairs)[1])
        for each in draft.having(shape.needs.main.key)
        if (pairs := shape.pairs(each))
    }
    rows = {label_of(row, at).text: row for row in body_of(table, table.rows, at, list(ends))} if ends else {}
    for row in rows.values():
        label = label_of(row, at)
        values = [(value, *ends[each]) for each in ends if (value := table.rough(row[each])) is not None]
        are_zeros = values and all(abs(value - zero) < 0.02 * abs(top - zero) for value, zero, top in values)
        if are_zeros and is_words(label) and not (names_zero(label) or is_zero(label)):
            draft.rows.append(RowRole(at=row.name, label=label.text[:1000], role="zero"))
            message = _("Cell %(cell)s: “%(text)s” is not a force. Does this row hold zero readings?")
            draft.doubt(message, [], **label.named)
