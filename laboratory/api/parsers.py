"""The API's JSON parser refuses text that a database could not store."""

import re
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.parsers import JSONParser

from laboratory.errors import invalid

# PostgreSQL has no NUL in a text, and half a surrogate pair is no UTF-8.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class StorableJson(JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        data = super().parse(*args, **kwargs)
        refuse_unstorable(data)
        return data


def refuse_unstorable(data: Any) -> None:
    if fields := list(_unstorable_fields(data, "")):
        message = _("This text holds a character that cannot be stored.")
        raise invalid((field, message) for field in fields)


def _unstorable_fields(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, str) and _UNSTORABLE.search(value):
        yield path.lstrip(".")
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if _UNSTORABLE.search(str(key)):
                yield path.lstrip(".")
            elif not isinstance(inner, int | float):
                yield from _unstorable_fields(inner, f"{path}.{key}")
