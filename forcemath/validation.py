"""This module reads a document against its schema and its checks, and reports all problems at once."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from inspect import signature
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from forcemath.messages import Message, say
from forcemath.problems import InvalidDocument, Problem, refuse_any
from forcemath.schema import EACH, ONE, SMALLEST

Model = TypeVar("Model", bound=BaseModel)

Check = Callable[..., Iterable[Problem]]
"""A rule across fields. Its parameters name the fields it needs; it runs if those are well formed."""


Salvage = Mapping[str, Callable[[Any], Any]]
"""By field, what makes a malformed value fit for the checks, so that one bad cell hides no other."""


def validate(
    schema: type[Model], data: Any, checks: Iterable[Check] = (), salvage: Salvage | None = None
) -> Model:
    """Return the data as a document, or raise `InvalidDocument` with all that schema and checks find."""
    try:
        document = schema.model_validate(data)
    except ValidationError as error:
        problems = [_as_problem(details) for details in error.errors()]
        fields = sound_fields(schema, data)
        for name, rescue in (salvage or {}).items():
            if name not in fields and isinstance(data, dict) and (value := rescue(data.get(name))):
                fields[name] = value
        named = {problem.field for problem in problems}
        problems += [problem for problem in run_checks(checks, fields) if problem.field not in named]
        raise InvalidDocument(problems) from None
    refuse_any(run_checks(checks, vars(document)))
    return document


def run_checks(checks: Iterable[Check], fields: Mapping[str, Any]) -> Iterator[Problem]:
    """Yield the problems of each check whose parameters are all among `fields`."""
    for check in checks:
        names = _parameter_names(check)
        if all(name in fields for name in names):
            yield from check(*(fields[name] for name in names))


def sound_fields(schema: type[BaseModel], data: Any) -> dict[str, Any]:
    """Return those of a document's fields that are well formed each by itself, with the defaults."""
    fields: dict[str, Any] = {}
    if not isinstance(data, dict):
        return fields
    for name, field in schema.model_fields.items():
        if name in data:
            try:
                fields[name] = _field_validator(schema, name).validate_python(data[name])
            except ValidationError:
                continue
        elif not field.is_required():
            fields[name] = field.get_default(call_default_factory=True)
    return fields


@cache
def _parameter_names(check: Check) -> tuple[str, ...]:
    return tuple(signature(check).parameters)


@cache
def _field_validator(schema: type[BaseModel], name: str) -> TypeAdapter[Any]:
    field = schema.model_fields[name]
    annotated: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
    # A model brings its own configuration, and pydantic refuses a second one.
    is_model = isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel)
    return TypeAdapter(annotated, config=None if is_model else ConfigDict(strict=True, allow_inf_nan=False))


def _as_problem(details: ErrorDetails) -> Problem:
    field = ".".join(str(part) for part in details["loc"] if part not in (ONE, EACH))
    return Problem(field, _plain_message(details))


def _plain_message(details: ErrorDetails) -> Message:
    """Reword one of pydantic's errors as a message that a technician can act on."""
    context = details.get("ctx", {})
    match details["type"]:
        case "extra_forbidden" | "invalid_key":
            return say("This field is unknown. Check its spelling.")
        case kind if kind in ("missing", "string_too_short") or details["input"] is None:
            return say("This value is missing.")
        case "float_type" | "finite_number":
            return say("Give a finite number.")
        case "int_type":
            return say("Give a whole number.")
        case "bool_type":
            return say("Give true or false.")
        case "string_type" | "string_unicode":
            return say("Give a text.")
        case "list_type":
            return say("Give a list.")
        case "model_type" | "dict_type":
            return say("Give an object with named fields.")
        case "literal_error":
            choices = context["expected"].replace("'", "").replace(" or ", ", ")
            return say("Choose one of: {choices}.", choices=choices)
        case "greater_than_equal" if context["ge"] == SMALLEST:
            return say("Give a number greater than zero.")
        case "greater_than_equal":
            return say("Give a number of at least {limit}.", limit=context["ge"])
        case "less_than_equal":
            return say("Give a number of at most {limit}.", limit=context["le"])
        case "too_short":
            return say("Give at least {count} values.", count=context["min_length"])
        case "too_long":
            return say("Give at most {count} values.", count=context["max_length"])
        case "string_too_long":
            return say("Give at most {count} characters.", count=context["max_length"])
    return say("This value is not valid: {reason}", reason=details["msg"])
