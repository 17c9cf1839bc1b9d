"""These classes collect the reasons for refusing a file, and the notes on one that is accepted."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from worksheets.cells import Cell, Row
from worksheets.wording import gettext as _

MAX_MESSAGES = 20
MAX_LISTED = 12


class FileError(Exception):
    """A file is refused, with `messages` for the user. `option` names a field of `Options` that helps."""

    def __init__(self, *messages: str, option: str = "", choices: Iterable[str] = ()) -> None:
        self.problems = unique = list(dict.fromkeys(messages))
        self.messages = unique[:MAX_MESSAGES]
        if len(unique) > MAX_MESSAGES:
            more = len(unique) - MAX_MESSAGES
            self.messages.append(_("Further problems, not listed here: %(count)s.") % {"count": more})
        self.option = option
        self.mapping: Any = None
        """The reader puts the `Mapping` here that it tried."""
        self.choices = list(choices)
        super().__init__("\n".join(self.messages))


@dataclass
class Report:
    """A report collects notes and problems, so that the user hears of all of them at once."""

    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def distinct_notes(self) -> list[str]:
        return list(dict.fromkeys(self.notes))

    def refuse(self, cell: Cell, message: str, **names: object) -> None:
        """Record a problem with a cell. The message may use %(cell)s, %(text)s and the given names."""
        self.problems.append(message % (cell.named | names))

    def refuse_number(self, cell: Cell) -> None:
        self.refuse(cell, _("Cell %(cell)s: “%(text)s” is not a number. Correct it."))

    def refuse_unit(self, cell: Cell, stated: str, needed: str) -> None:
        message = _("Cell %(cell)s: the unit is %(stated)s, and %(unit)s is needed.")
        self.refuse(cell, message, stated=stated[:40], unit=needed)

    def refuse_two_units(self, one: tuple[str, Cell], other: tuple[str, Cell]) -> None:
        message = _(
            "Cell %(cell)s gives the unit %(unit)s, but cell %(other_cell)s gives "
            "%(other_unit)s. State one unit in each column's heading."
        )
        self.refuse(one[1], message, unit=one[0], other_cell=other[1].address, other_unit=other[0])

    def note_ignored(self, rows: list[Row]) -> None:
        if rows:
            note = _("These rows hold no readings and were ignored: %(rows)s.")
            self.notes.append(note % {"rows": listed(row.name for row in rows)})

    def stop_on_problems(self) -> None:
        if self.problems:
            raise FileError(*self.problems)


def listed(items: Iterable[object]) -> str:
    """Join the items with commas, and cut a long list short with an ellipsis."""
    texts = [str(item) for item in items]
    return ", ".join([*texts[:MAX_LISTED], "…"] if len(texts) > MAX_LISTED else texts)
