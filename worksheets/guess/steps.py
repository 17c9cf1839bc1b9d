"""This module guesses the columns that place a reading: its step, and the labels of its row."""

from worksheets import words
from worksheets.body import body_of, label_of, names_zero
from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.shape import Shape
from worksheets.guess.step_column import step_column
from worksheets.headings import Heading, direction_in
from worksheets.kinds import is_like_number, is_missing, is_words, is_zero
from worksheets.mapping import IGNORED, RowRole
from worksheets.needs import StepNeeds
from worksheets.steps import runs_downwards
from worksheets.units import may_be_force
from worksheets.wording import gettext as _

_LABELS = {"position": words.POSITION, "direction": words.DIRECTION, "series": words.SERIES}


def guess_steps(draft: Draft, needs: StepNeeds) -> Shape | None:
    """Settle the columns that are no series, and return the shape that the steps give, if there are any."""
    labels: dict[str, Candidate] = {}
    for column in draft.columns:
        heading, cells = column.heading, [row[column.at] for row in draft.table.core]
        # A series that is damaged, or left empty in a form, is still one if its heading says so.
        may_be_series = any(map(is_like_number, cells)) or (heading.is_marked and all(map(is_missing, cells)))
        if heading.says(words.PRELOAD) or _("Last preload") in heading.parts:
            is_read = column.named_among(needs.measured) in (None, needs.main) and bool(column.numbers)
            is_read = is_read and (may_be_force(needs.main.unit) or not column.has_force_unit)
            column.give("preload" if is_read and needs.role("preload") else IGNORED, "heading")
        elif label := _label(column):
            labels.setdefault(label, column)
            column.give(IGNORED, "heading")
        elif heading.is_aside or (heading.says(words.UNIT) and not column.numbers):
            column.give(IGNORED, "heading")
        elif _is_numbered_n(column, draft):
            column.give(IGNORED, "numbers")
        elif may_be_series and (heading.is_marked or heading.is_reading):
            continue
        elif len(set(column.numbers)) < 2:
            column.give(IGNORED, "position")
    for earlier in draft.having("preload")[:-1]:
        earlier.give(IGNORED, "position")
    if not draft.open:
        return None
    shape = Shape(step_column(draft, needs), needs)
    draft.begins_loaded, draft.ends_loaded = bool(shape.forces[0]), bool(shape.forces[-1])
    if runs_downwards(shape.forces):
        message = _(
            "Below cell %(cell)s the top step comes first. Is the table to be read from the bottom up?"
        )
        draft.doubt(message, [shape.column])
    shape.is_labelled = _needs_labels(
        shape, [labels[each] for each in ("series", "direction") if each in labels]
    )
    cells = [row[labels["series"].at] for row in draft.table.core] if "series" in labels else []
    named = [Heading(cells[0], (text,)) for text in {cell.text for cell in cells} - {""}]
    are_alike = all(each.number for each in named) and len({each.stem for each in named}) == 1
    groups = (each for each in draft.having(IGNORED) if each not in labels.values() and _groups_rows(each))
    shape.is_numbered = are_alike and len(named) >= shape.rounds and not any(groups)
    for role, column in labels.items():
        if shape.is_labelled or (role == "position" and (shape.rounds > 1 or shape.descends)):
            column.give(role, "heading" if column.heading.says(_LABELS[role]) else "numbers")
    return shape


def _is_numbered_n(column: Candidate, draft: Draft) -> bool:
    """Tell whether the heading "N" stands for the rows' numbers, and not for newtons."""
    has_forces = any(each.heading.is_force and not each.heading.is_marked for each in draft.columns)
    return column.heading.text in ("N", "N.", "n") and column.is_ordinal and (column.counts_up or has_forces)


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


def _groups_rows(column: Candidate) -> bool:
    """Tell whether a column parts the rows into a few groups, as "Dial" and "Digital" would."""
    cells = [row[column.at] for row in column.table.core]
    return all(map(is_words, cells)) and 1 < len({cell.text for cell in cells}) <= len(cells) / 10


def _needs_labels(shape: Shape, labels: list[Candidate]) -> bool:
    """Tell whether only the labels put the rows in order. In a log, they repeat what the order says."""
    forces = [force or 0 for force in shape.forces]
    if not labels or len(set(forces) - {0}) == len(list(filter(None, forces))):
        return False
    rows = [[row[each.at] for each in labels] for row in shape.column.table.core]
    named = [Heading(cells[0], tuple(cell.text for cell in cells)) for cells in rows]
    loaded = (each for each, force in zip(named, forces, strict=True) if force)
    numbers = [each.number for each in loaded if each.number and not each.says(words.PRELOAD)]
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
