"""This module guesses which display each column of numbers was read on: the item's, or a standard's."""

from statistics import median

from worksheets import words
from worksheets.guess.draft import Candidate, Draft
from worksheets.guess.steps import StepColumn
from worksheets.guess.worked_out import is_worked_out
from worksheets.mapping import IGNORED
from worksheets.needs import Role, StepNeeds
from worksheets.units import convertible, may_be_force, same_unit
from worksheets.wording import gettext as _


def guess_displays(draft: Draft, needs: StepNeeds, step: StepColumn) -> None:
    for column in draft.open:
        _by_heading(column, needs, step)
    _by_numbers(draft, needs, step)
    _by_elimination(draft, needs, step)
    _drop_worked_out(draft, needs, step)
    for role in needs.measured:
        if role is not needs.main:
            _check_beside(draft, role, needs, step)
    _check_overlooked(draft, needs, step)


def _fitting(column: Candidate, needs: StepNeeds) -> list[Role]:
    """Return the roles whose unit a column has. A foreign unit says nothing, and is refused later."""

    def fits(unit: str, needed: str) -> bool:
        if may_be_force(unit) or may_be_force(needed):
            return may_be_force(unit) and may_be_force(needed)
        return not needed or same_unit(unit, needed) or convertible(unit, needed)

    fitting = [role for role in needs.measured if any(fits(unit, role.unit) for unit in column.units)]
    return fitting if any(role.unit for role in fitting) else needs.measured


def _hinted(column: Candidate, needs: StepNeeds) -> list[Role]:
    return [role for role in _fitting(column, needs) if role.hint(column.heading)]


def _is_named(column: Candidate, needs: StepNeeds) -> bool:
    """Tell whether a column's words or its unit settle the role that it has."""
    fitting = _fitting(column, needs)
    named = fitting[0] if len(fitting) == 1 else column.named_among(fitting)
    return named is not None and named.key == column.role


def _is_worded(column: Candidate, needs: StepNeeds) -> bool:
    """Tell whether a column's words, whatever its unit, agree with the role that it has."""
    named = column.named_among(needs.measured)
    hinted = (role.key for role in needs.measured if role.hint(column.heading))
    return named.key == column.role if named else column.role in hinted


def _by_heading(column: Candidate, needs: StepNeeds, step: StepColumn) -> None:
    fitting, hinted, heading = _fitting(column, needs), _hinted(column, needs), column.heading
    named = column.named_among(fitting)
    role = fitting[0] if len(fitting) == 1 else named or (hinted[0] if len(hinted) == 1 else None)
    repeats = all(force == abs(value) for force, value in step.pairs(column)) and bool(column.numbers)
    if column.units in (["%"], ["‰"]) or (heading.says(words.WEIGHTS) and not (named or heading.is_reading)):
        column.give(IGNORED, "heading")
    elif repeats and (heading.says(words.NOMINAL) or (heading.is_force and not named)):
        column.give(IGNORED, "numbers")
    elif role:
        column.give(role.key, "heading")


def _by_numbers(draft: Draft, needs: StepNeeds, step: StepColumn) -> None:
    """Set aside what cannot be a series. Beside a signal, numbers near the steps are forces."""
    for column in draft.open:
        if not (step.is_followed_by(column) or column.heading.is_marked):
            column.give(IGNORED, "numbers")
        elif step.is_near(column) and not any(
            may_be_force(each.unit)
            for each in needs.measured
            if each is not needs.force_role and each.kind != "force"
        ):
            column.give(needs.force_role.key, "numbers")


def _by_elimination(draft: Draft, needs: StepNeeds, step: StepColumn) -> None:
    """Give the columns that no heading explains the role that still lacks columns."""
    main, expected = needs.main, step.expected()
    others = [role for role in needs.measured if role is not main]
    if not draft.having(main.key) and not draft.open:
        # Alone, "Force 1" and "Force 2" are the series.
        for column in (each for role in others for each in draft.having(role.key)):
            if main.kind == "reading" or not _is_named(column, needs):
                column.give(main.key, "position")
    for role, other in ((main, others[0]), (others[0], main)) if others else ():
        named = [each for each in draft.having(role.key) if _is_named(each, needs)]
        vague = [each for each in draft.having(role.key) if each not in named]
        if len(named) == len(vague) >= expected and not draft.having(other.key) and main.kind == "display":
            for column in vague:
                column.give(other.key, "heading")
    count, plain = len(draft.having(main.key)), draft.open
    sizes = [step.size(each) for each in draft.having(main.key) or plain]
    alike = [
        each
        for each in plain
        if not each.numbers or 1 / 2 <= step.size(each) / (median(sizes) or 1) <= 2 or each.heading.is_marked
    ]
    if count < expected:
        for column in alike:
            column.give(main.key, "position")
        if not count and len(alike) < len(plain):
            draft.doubt(_("The headings in %(cells)s do not say which columns are the series."), plain)
    elif (
        others
        and len(plain) == count
        and not draft.having(others[0].key)
        and (all(map(step.is_near, plain)) or main.kind == "display")
    ):
        for column in plain:
            column.give(needs.force_role.key if main.kind == "reading" else others[0].key, "position")
    elif count < step.expected(-1):
        peers = draft.having(main.key)
        if further := [each for each in alike if not is_worked_out(each, peers, step, is_headed=False)]:
            draft.doubt(_("The headings in %(cells)s are not understood. Are these further series?"), further)


def _drop_worked_out(draft: Draft, needs: StepNeeds, step: StepColumn) -> None:
    """Take a mean or a fit out of the series, and doubt an unknown heading in the place where one would be."""
    columns = draft.having(needs.main.key)
    headed = [each for each in columns if _is_worded(each, needs) or each.heading.is_marked]
    for column in reversed(columns):
        peers = [each for each in draft.having(needs.main.key) if each is not column]
        if is_worked_out(column, peers, step, is_headed=column in headed):
            column.give(IGNORED, "numbers")
            message = _(
                "Below cell %(cell)s stands the mean or a fit of the series, so it is not one of them."
            )
            if column in headed or len(peers) < step.expected():
                draft.doubt(message, [column])
            else:
                draft.notes.append(message % column.heading.cell.named)
    unknown = [each for each in draft.having(needs.main.key) if each not in headed]
    if len(headed) >= step.expected() and len(headed) in (1, *map(len, needs.plans)):
        for column in unknown:
            column.give(IGNORED, "position")
    elif headed and (
        last := [each for each in unknown if each.at > headed[-1].at and None not in each.values[:-1]]
    ):
        draft.doubt(_("The headings in %(cells)s are not understood. Are these further series?"), last)


def _check_beside(draft: Draft, role: Role, needs: StepNeeds, step: StepColumn) -> None:
    """Keep one column of a role beside each series, and doubt what the headings do not tell apart."""
    for own, other in ((role, needs.main), (needs.main, role)):
        columns = draft.having(own.key)
        worded = [each for each in columns if _is_worded(each, needs)]
        if len(columns) > len(worded) == len(draft.having(other.key)) >= step.expected():
            for column in (each for each in columns if each not in worded):
                column.give(IGNORED, "position")
    series, columns = draft.having(needs.main.key), draft.having(role.key)
    is_lone = len(columns) < max(len(series), 2) and not any(
        _is_worded(each, needs) or each.heading.is_marked for each in columns
    )
    if (is_lone and not (len(series) == 1 and all(map(step.is_near, columns)))) or (
        not role.unit and len(columns) != len(series)
    ):
        for column in columns:
            column.give(IGNORED, "position")
    elif columns and (is_lone or not _are_told_apart(columns, series, role, needs)):
        message = _("The headings in %(cells)s do not say which is “%(one)s” and which “%(other)s”.")
        draft.doubt(message, columns + series, one=needs.main.label, other=role.label)
    elif (
        not columns
        and needs.main.kind == "display"
        and may_be_force(role.unit) == may_be_force(needs.main.unit)
    ):
        is_told = all(_is_named(each, needs) or _is_worded(each, needs) for each in series)
        if series and not is_told and step.column.named_among(needs.measured) is not role:
            message = _("The headings in %(cells)s do not say which is “%(one)s” and which “%(other)s”.")
            draft.doubt(message, series, one=needs.main.label, other=role.label)


def _are_told_apart(columns: list[Candidate], series: list[Candidate], role: Role, needs: StepNeeds) -> bool:
    if all(_is_named(each, needs) for each in columns):
        return True
    if not all(_hinted(each, needs) for each in columns):
        return False
    if all(_is_named(each, needs) for each in series) or may_be_force(role.unit) != may_be_force(
        needs.main.unit
    ):
        return True
    return all(len(_hinted(each, needs)) == 1 and _is_worded(each, needs) for each in columns + series)


def _check_overlooked(draft: Draft, needs: StepNeeds, step: StepColumn) -> None:
    """Doubt ignored columns that may be the forces that acted, such as a "Mean force" beside each series."""
    series = draft.having(needs.main.key)
    if (
        needs.main.kind != "reading"
        or not series
        or any(draft.having(role.key) for role in needs.measured if role is not needs.main)
    ):
        return
    ignored = [
        each for each in draft.having(IGNORED) if each.heading.is_aside and each.heading.says(words.FORCE)
    ]
    if len(near := [each for each in ignored if step.is_near(each)]) >= len(series):
        draft.doubt(_("Below cells %(cells)s stand numbers that may be the forces that acted."), near)
