"""This module guesses which display each column of numbers was read on: the item's, or a standard's."""

from statistics import median

from worksheets import words
from worksheets.guess.draft import Candidate, Draft, give
from worksheets.guess.shape import Shape
from worksheets.guess.surplus import Surplus, ask_further
from worksheets.guess.worked_out import is_worked_out
from worksheets.kinds import is_missing
from worksheets.mapping import IGNORED
from worksheets.needs import Role
from worksheets.table import direction_of_force
from worksheets.units import convertible, may_be_force, same_unit
from worksheets.wording import gettext as _


class Displays:
    """The open columns get their roles by unit and words, then by numbers, then by elimination."""

    def __init__(self, draft: Draft, shape: Shape) -> None:
        self.draft, self.shape, self.needs, self.main = draft, shape, shape.needs, shape.needs.main
        self.others = [role for role in self.needs.measured if role is not self.main]

    def guess(self) -> None:
        self._drop_other_direction()
        for column in self.draft.open:
            self._by_itself(column)
        self._drop_spare_blanks()
        self._fill_empty_role()
        self._by_elimination()
        Surplus(self.draft, self.shape, [each for each in self.series if self._is_worded(each)]).drop()
        for role in self.others:
            self._check_beside(role)
        self._check_overlooked()
        self._check_ordinal()

    @property
    def series(self) -> list[Candidate]:
        return self.draft.having(self.main.key)

    def _fitting(self, column: Candidate) -> list[Role]:
        """Return the roles whose unit a column has. A foreign unit says nothing, and is refused later."""

        def fits(unit: str, needed: str) -> bool:
            if may_be_force(unit) or may_be_force(needed):
                return may_be_force(unit) and may_be_force(needed)
            return not needed or same_unit(unit, needed) or convertible(unit, needed)

        fitting = [
            role for role in self.needs.measured if any(fits(unit, role.unit) for unit in column.units)
        ]
        return fitting if any(role.unit for role in fitting) else self.needs.measured

    def _named(self, column: Candidate) -> Role | None:
        """Return the role that a column's unit or its words settle."""
        fitting = self._fitting(column)
        return fitting[0] if len(fitting) == 1 else column.named_among(fitting)

    def _hinted(self, column: Candidate) -> list[Role]:
        return [role for role in self._fitting(column) if role.hint(column.heading)]

    def _are_named(self, *columns: Candidate) -> bool:
        return all((role := self._named(each)) and role.key == each.role for each in columns)

    def _is_worded(self, column: Candidate) -> bool:
        """Tell whether a column's words, whatever its unit, agree with the role that it has."""
        named = column.named_among(self.needs.measured)
        roles = [named] if named else [role for role in self.needs.measured if role.hint(column.heading)]
        return any(role.key == column.role for role in roles)

    def _by_itself(self, column: Candidate) -> None:
        heading, named, hinted = column.heading, self._named(column), self._hinted(column)
        is_near, is_worded = self.shape.is_near(column), column.named_among(self.needs.measured)
        forces = [role for role in self.needs.measured if may_be_force(role.unit)]
        is_mass = heading.says(words.WEIGHTS) and not (is_worded or heading.is_reading)
        if not (is_near or column.units):
            # "Load 1" beside "Unload 1" is a series, unless its numbers are forces.
            hinted = [role for role in hinted if role.kind != "force"]
        if is_mass or column.units in (["%"], ["‰"]):
            column.give(IGNORED, "heading")
        elif self._are_steps_again(column):
            column.give(IGNORED, "numbers")
        elif named or (len(hinted) == 1 and (is_near or len(heading.text) > 1)):
            column.give((named or hinted[0]).key, "heading")
        elif column.numbers and not self.shape.is_followed_by(column):
            column.give(IGNORED, "numbers")
        elif is_near and forces == [self.needs.force_role]:
            column.give(self.needs.force_role.key, "numbers")

    def _are_steps_again(self, column: Candidate) -> bool:
        """Tell whether a column repeats the steps: exactly, in another unit, or for a table of results."""
        heading, steps, miss = column.heading, self.shape.column, self.shape.miss(column)
        is_plain = heading.is_force and not column.named_among(self.needs.measured)
        is_alone = sum(each.heading.text == heading.text for each in self.draft.columns) == 1
        is_next = abs(column.at - steps.at) == 1 and is_alone and not heading.is_marked
        is_converted = is_next and column.units not in ([], steps.units) and miss < 1e-3
        is_apart = heading.text == steps.heading.text and column.at - 1 not in self.draft.table.columns
        repeats = miss == 0 and all(force == abs(value) for force, value in self.shape.pairs(column))
        is_held = is_alone and not heading.is_counted and self.shape.expected() > 2
        return (is_plain or heading.says(words.NOMINAL) or (is_held and repeats and heading.is_force)) and (
            repeats or is_converted or (is_apart and miss > 0.1)
        )

    def _drop_other_direction(self) -> None:
        """Leave out the other direction's series, where tension and compression share their steps."""
        ways = {each: direction_of_force(each.heading.text) for each in self.draft.open}
        if (own := self.needs.direction) and own in ways.values():
            give([each for each, way in ways.items() if way not in ("", own)], IGNORED, "heading")

    def _drop_spare_blanks(self) -> None:
        """Leave out the series that a form offers beyond those needed, if nobody filled them in."""
        rows = self.draft.table.core
        read = (each for role in self.needs.measured for each in self.draft.having(role.key))
        blank = [each for each in read if all(is_missing(row[each.at]) for row in rows)]
        if self.shape.expected() <= len(set(self.series) - set(blank)) < len(self.series):
            give(blank, IGNORED, "numbers")

    def _fill_empty_role(self) -> None:
        """Move columns whose words only hint at their role to one that has none."""
        main, other = self.main, self.others[0]
        for full, empty in ((main, other), (other, main)) if main.kind == "display" else ():
            vague = [each for each in self.draft.having(full.key) if not self._are_named(each)]
            are_half = (
                2 * len(vague) == len(self.draft.having(full.key)) and len(vague) >= self.shape.expected()
            )
            if are_half and not self.draft.having(empty.key):
                give(vague, empty.key, "heading")
        # Alone, "Force 1" and "Force 2" are the series.
        if not self.series and not self.draft.open:
            columns = (each for role in self.others for each in self.draft.having(role.key))
            give([each for each in columns if main.kind == "reading" or not self._are_named(each)], main.key)

    def _by_elimination(self) -> None:
        """Give the columns that nothing explains the role that still lacks columns."""
        draft, shape, series, plain = self.draft, self.shape, self.series, self.draft.open
        usual = median([shape.slope(each) for each in series or plain] or [0])
        alike = [each for each in plain if not each.numbers or usual / 2 <= shape.slope(each) <= 2 * usual]
        other = self.needs.force_role if self.main.kind == "reading" else self.others[0]
        are_other = self.main.kind == "display" or all(map(shape.is_near, plain))
        by_stem: dict[str, list[Candidate]] = {}
        for column in plain:
            by_stem.setdefault(column.heading.stem, []).append(column)
        kinds = [each for each in by_stem.values() if len(each) >= shape.expected()]
        if self.main.kind == "display" and len(kinds) == 2 and not (series or draft.having(other.key)):
            # The display that is held keeps nearer to the steps.
            held, read = sorted(kinds, key=lambda own: median(map(shape.miss, own)))
            give(held, other.key)
            give(read, self.main.key)
        elif len(series) < shape.expected():
            give(alike, self.main.key)
            if not series and len(alike) < len(plain):
                draft.doubt(_("The headings in %(cells)s do not say which columns are the series."), plain)
        elif are_other and len(plain) == len(series) and not draft.having(other.key):
            give(plain, other.key)
        elif len(series) < shape.expected(-1):
            ask_further(
                draft, [each for each in alike if not is_worked_out(each, series, shape, is_headed=False)]
            )

    def _check_beside(self, role: Role) -> None:
        """Keep one column of a role beside each series, and doubt what the headings do not tell apart."""
        having = self.draft.having
        for own, other in ((role, self.main), (self.main, role)):
            vague = [each for each in having(own.key) if not self._is_worded(each)]
            if len(having(own.key)) - len(vague) == len(having(other.key)) >= self.shape.expected():
                give(vague, IGNORED)
        series, columns = self.series, having(role.key)
        is_lone = len(columns) < max(len(series), 2)
        is_stray = is_lone and not any(self._is_worded(each) or each.heading.is_marked for each in columns)
        may_have_acted = len(series) == 1 and all(map(self.shape.is_near, columns))
        if (is_stray and not may_have_acted) or (not role.unit and len(columns) != len(series)):
            give(columns, IGNORED)
            columns = []
        if series and ((is_stray and columns) or not self._are_told_apart(columns, role)):
            self.draft.doubt_roles(columns + series, self.main, role)

    def _are_told_apart(self, columns: list[Candidate], role: Role) -> bool:
        series, units_tell = self.series, may_be_force(role.unit) != may_be_force(self.main.unit)
        if not columns:
            held = self.shape.column.named_among(self.needs.measured)
            is_told = all(
                self._are_named(each) or (self._hinted(each) and held is not self.main) for each in series
            )
            return self.main.kind == "reading" or units_tell or is_told or held is role
        are_likely = all(
            self._hinted(each) or (role.kind == "display" and self.shape.is_near(each)) for each in columns
        )
        by_elimination = are_likely and (units_tell or self._are_named(*series))
        # Mere hints need the numbers on their side: the display that is held keeps nearer to the steps.
        misses = [median(map(self.shape.miss, each)) for each in (columns, series)]
        is_contradicted = self.main.kind == "display" and not units_tell and misses[0] > 3 * misses[1]
        if self._are_named(*columns) or (by_elimination and not is_contradicted):
            return True
        are_hinted = all(self._is_worded(each) and len(self._hinted(each)) == 1 for each in columns + series)
        return are_hinted and misses[0] < misses[1]

    def _check_ordinal(self) -> None:
        """Doubt steps that run 1, 2, 3 without a unit, if the column beside them may hold the forces."""
        steps = self.shape.column
        beside = [
            each
            for each in self.draft.having(IGNORED)
            if each.at == steps.at + 1 and not each.heading.is_aside
        ]
        if steps.is_ordinal and not steps.units and any(map(self.shape.is_followed_by, beside)):
            self.draft.doubt_steps([steps, *beside])

    def _check_overlooked(self) -> None:
        """Doubt ignored columns that may be the forces that acted, such as a "Mean force" for each series."""
        if self.main.kind == "reading" and not any(self.draft.having(role.key) for role in self.others):
            aside = [each for each in self.draft.having(IGNORED) if each.heading.is_aside]
            near = [each for each in aside if each.heading.says(words.FORCE) and self.shape.is_near(each)]
            if len(near) >= len(self.series) > 0:
                self.draft.doubt(
                    _("Below cells %(cells)s stand numbers that may be the forces that acted."), near
                )
