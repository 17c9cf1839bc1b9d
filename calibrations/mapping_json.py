"""These functions read a mapping from JSON, and write one so that a person can edit it."""

import json
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from forcemath.validation import validate
from laboratory.api.parsers import refuse_unstorable
from laboratory.errors import invalid, problems_of, refused_under
from worksheets.limits import MEGABYTE
from worksheets.mapping import Mapping

MAX_MAPPING_BYTES = MEGABYTE

_in_one_line = partial(json.dumps, ensure_ascii=False)


def checked(data: Any) -> Mapping:
    """Return JSON data as a mapping, or refuse it under fields that begin with `mapping`."""
    with refused_under("mapping"):
        mapping = validate(Mapping, data)
    refuse_unstorable({"mapping": data})
    return mapping


def parsed(text: str | bytes) -> Mapping:
    """Return the mapping in a JSON text, or refuse it under fields that begin with `mapping`."""
    if len(text) > MAX_MAPPING_BYTES:
        raise invalid([("mapping", _("A mapping can have at most 1 MB."))])
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        message = _("This is not JSON. The fault is in line %(line)s, at character %(column)s.")
        raise invalid([("mapping", message % {"line": error.lineno, "column": error.colno})]) from None
    except (ValueError, RecursionError):
        raise invalid([("mapping", _("This is not a mapping in JSON."))]) from None
    return checked(data)


def written(data: dict[str, Any]) -> str:
    """Return a mapping's data as JSON text, with a line for each column and each row."""

    def value(part: Any) -> str:
        if not isinstance(part, list):
            return _in_one_line(part)
        return "[\n" + ",\n".join(f"    {_in_one_line(each)}" for each in part) + "\n  ]"

    # PostgreSQL does not keep the order of a stored object's fields.
    fields = Mapping.model_validate(data).as_data().items()
    return "{\n" + ",\n".join(f'  "{name}": {value(part)}' for name, part in fields) + "\n}\n"


def named_problems(error: ValidationError) -> list[str]:
    """Word the refusal of a mapping's file, with each message behind its field in that file."""
    placed = ((field.partition(".")[2], message) for field, message in problems_of(error))
    return [f"{field}: {message}" if field else message for field, message in placed]
