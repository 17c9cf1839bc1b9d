"""This module works out what the user has changed in the controls of a mapping.

A page posts every control, and one field that says what they showed. Only a difference is the user's word, so
a role that rests on its position still does after another one was changed.
"""

from django.core import signing
from django.http import QueryDict

Values = dict[str, str]
"""These are the values of controls, by their names."""

STATE = "mapping_state"
_OF_LINES = ("role-", "unit-", "row-")
# A change of one of these controls voids the edits whose names begin like this.
_VOIDS = {
    "table": ("transposed", "first", "last", *_OF_LINES),
    "saved": ("transposed", *_OF_LINES),
    "transposed": ("first", "last", *_OF_LINES),
}


def state_of(edits: Values, shown: Values) -> str:
    return signing.dumps([edits, shown], salt=STATE, compress=True)


def edits_in(posted: QueryDict) -> Values:
    """Return the earlier edits that a form carries, together with those that were just made in it."""
    edits, shown = _state(posted.get(STATE, ""))
    # A button that answers a question has the name of a control, which is then empty.
    values = {name: max(posted.getlist(name)).strip() for name in shown if name in posted}
    changed = {name: value for name, value in values.items() if value != shown[name]}
    for name in changed:
        if name.startswith("role-"):
            edits.pop(name.replace("role-", "unit-"), None)
    edits |= changed
    voided = tuple(start for name in changed for start in _VOIDS.get(name, ()))
    return {name: value for name, value in edits.items() if not name.startswith(voided)}


def _state(text: str) -> tuple[Values, Values]:
    try:
        edits, shown = signing.loads(text, salt=STATE)
    except signing.BadSignature:
        return {}, {}
    return edits, shown
