"""How a file is refused, and what is said about one that is accepted."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

MAX_MESSAGES = 20
MAX_LISTED = 12


class FileError(Exception):
    """`messages` are for the user. If a field of `Options` settles it, `option` and `choices` say which."""

    def __init__(self, *messages: str, option: str = "", choices: Iterable[str] = ()) -> None:
        self.problems = unique = list(dict.fromkeys(messages))
        self.messages = unique[:MAX_MESSAGES]
        if len(unique) > MAX_MESSAGES:
            more = len(unique) - MAX_MESSAGES
            self.messages.append(_("Further problems, not listed here: %(count)s.") % {"count": more})
        self.option = option
        self.choices = list(choices)
        super().__init__("\n".join(self.messages))


@dataclass
class Report:
    """Collects problems, so that the user hears of all of them at once."""

    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def stop_on_problems(self) -> None:
        if self.problems:
            raise FileError(*self.problems)


def listed(items: Iterable[object]) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:MAX_LISTED] + ["…"] * (len(texts) > MAX_LISTED))
