"""This module checks the stretches from zero to zero, sets the preloads aside, and finds the common steps."""

from collections import Counter
from itertools import pairwise

from forcemath.schema import MAX_STEPS
from worksheets.cells import Cell
from worksheets.errors import FileError, Report, listed
from worksheets.needs import StepNeeds
from worksheets.numbers import decimal_string
from worksheets.steps import Step, Stretch, is_near
from worksheets.wording import gettext as _
from worksheets.wording import shown

MIN_STEPS = 3


def note_zeros(rows: list[Step], stretches: list[Stretch], report: Report, *, is_log: bool) -> None:
    """Note the rows of zeros that serve twice or not at all. Only a log may have spare ones."""
    if shared := [
        one.zero.row.name for two, one in pairwise(stretches) if one.zero and one.zero is two.zero_after
    ]:
        note = _("In these rows one zero reading ends a loading and begins the next: %(rows)s.")
        report.notes.append(note % {"rows": listed(shared)})
    used = {step.row.index for each in stretches for step in (each.zero, each.zero_after) if step}
    if spare := [step.row.name for step in rows if not step.force and step.row.index not in used]:
        if not is_log:
            message = _("There are more rows of zeros than the steps need: %(rows)s. Ignore those not meant.")
            raise FileError(message % {"rows": listed(spare)}, option="mapping")
        note = _("The zero readings next to each loading were used, and not those in these rows: %(rows)s.")
        report.notes.append(note % {"rows": listed(spare)})


def in_rounds(stretches: list[Stretch], needs: StepNeeds) -> tuple[list[Stretch], list[list[Stretch]]]:
    """Return the preloads, and the other stretches in rounds: one from each machine or standard."""
    parts: dict[int, list[Stretch]] = {}
    for stretch in stretches:
        parts.setdefault(needs.part_of(stretch.loaded[0].force), []).append(stretch)
    preloads = []
    for own in parts.values():
        forces = {step.force for each in own for step in each.loaded}
        are_preloads = [
            len(forces) > 1 and {step.force for step in each.loaded} == {max(forces)} for each in own
        ]
        preloads += [each for each, is_one in zip(own, are_preloads, strict=True) if is_one]
        own[:] = [each for each, is_one in zip(own, are_preloads, strict=True) if not is_one]
    for before, stretch in pairwise(stretches if len(parts) > 1 else []):
        spans = [
            each for each in (before, stretch) if len({needs.part_of(at.force) for at in each.loaded}) > 1
        ]
        changes = needs.part_of(before.loaded[0].force) != needs.part_of(stretch.loaded[0].force)
        if spans or (changes and before.zero_after is stretch.zero) or len(set(map(len, parts.values()))) > 1:
            message = _(
                "Cell %(cell)s: two rows of zeros belong where the set-up changes the machine or the "
                "standard, and nowhere else. One ends the series before it, and one begins the next."
            )
            raise FileError(message % (before.zero_after or before.loaded[-1]).cell.named)
    return preloads, [list(each) for each in zip(*(parts[at] for at in sorted(parts)), strict=True)]


def agreed_steps(rounds: list[list[Stretch]], report: Report) -> list[Step]:
    """Return the steps that most loadings agree on, so that a slip is blamed on its own cell."""
    for stretch in (each for one in rounds for each in one):
        wrong = [(before, step) for before, step in pairwise(stretch.up) if step.force <= before.force]
        wrong += [(before, step) for before, step in pairwise(stretch.down) if step.force >= before.force]
        for before, step in wrong:
            message = _(
                "Cell %(cell)s: force %(text)s follows force %(before)s. From zero to zero, the forces "
                "ascend once, and may descend once."
            )
            report.refuse(step.cell, message, before=before.cell.text)
        if wrong:
            report.stop_on_problems()
    ups = {tuple(step.force for each in one for step in each.up): one for one in reversed(rounds)}
    votes = Counter(tuple(step.force for each in one for step in each.up) for one in rounds)
    agreed = max(votes, key=lambda each: (votes[each], len(each)))
    steps, forces = [step for each in ups[agreed] for step in each.up], set(agreed)
    if not MIN_STEPS <= len(steps) <= MAX_STEPS:
        raise step_count(steps, steps[0].cell)
    if strays := [step for one in rounds for each in one for step in each.loaded if step.force not in forces]:
        message = _("Cell %(cell)s: the force is %(text)s, which is none of the steps (%(steps)s).")
        for step in strays:
            report.refuse(step.cell, message, steps="; ".join(shown(decimal_string(each)) for each in agreed))
        if any(is_near(strays[0].force, force) for force in forces):
            report.problems.append(
                _("If these are the forces that acted, head their column “Force that acted”.")
            )
        report.stop_on_problems()
    return steps


def step_count(steps: list[Step], first: Cell) -> FileError:
    message = _(
        "The number of force steps from cell %(cell)s on is %(count)s. "
        "A run needs at least %(least)s and takes at most %(most)s."
    )
    return FileError(
        message % {"cell": first.address, "count": len(steps), "least": MIN_STEPS, "most": MAX_STEPS}
    )
