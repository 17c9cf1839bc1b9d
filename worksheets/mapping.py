"""This module defines the mapping: plain data that says where a table is, and what its columns hold."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from forcemath.schema import Positive, Schema
from worksheets.limits import MAX_COLUMNS, MAX_DATA_ROWS

IGNORED = "ignored"

Line = Annotated[
    str,
    Field(pattern=r"^([A-Z]{1,3}|[1-9][0-9]{0,6})$"),
    BeforeValidator(lambda value: str(value) if type(value) is int else value),
]
"""A column's letters or a row's number, as a spreadsheet shows them."""
Label = Annotated[str, Field(max_length=1000)]
Basis = Literal["heading", "position", "numbers", "user"]


class Column(Schema):
    """A column has a role and a unit. In a transposed table, it is a row of the sheet."""

    at: Line
    heading: Label = Field("", description="If given, the file must have this heading there.")
    role: Annotated[str, Field(min_length=1, max_length=40)]
    series: Annotated[int, Field(ge=1, le=100)] | None = Field(
        None, description="The loading, from 1. A decreasing series shares it with the one before it."
    )
    direction: Literal["", "up", "down"] = Field("", description="Left out, the order of the rows tells it.")
    unit: Label = Field("", description="Left out, it is the one that the file states, or else the run's.")
    stated_unit: Label = Field("", description="What the file stated, and `unit` may overrule.")
    basis: Basis = Field("user", description="What told the role.")

    @property
    def is_told(self) -> bool:
        return self.basis in ("heading", "user")


class RowRole(Schema):
    """A row may be left out, or hold zero readings although no force of 0 says so."""

    at: Line
    label: Label = Field("", description="If given, the role holds for each row with this text as its step.")
    role: Literal["ignored", "zero"]


class Mapping(Schema):
    """A mapping says how a file is read. What it leaves out is worked out from the file."""

    sheet: Label = ""
    transposed: bool | None = Field(None, description="Each series has a row, and the steps run across.")
    first: Line | None = Field(None, description="The sheet's row in which the table's numbers begin.")
    last: Line | None = Field(None, description="The sheet's row in which they end.")
    left: Line | None = Field(None, description="The table's first column, if several stand side by side.")
    decimal_sign: Literal["", ".", ","] = ""
    capacity: Positive | None = Field(None, description="What steps in % refer to, in the run's unit.")
    columns: Annotated[list[Column], Field(max_length=2 * MAX_COLUMNS)] = Field(default_factory=list)
    rows: Annotated[list[RowRole], Field(max_length=MAX_DATA_ROWS)] = Field(default_factory=list)

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    @property
    def has_row_labels(self) -> bool:
        """Tell whether each row names its series or direction, so that their order does not count."""
        return bool(self.having("series") or self.having("direction"))

    def changed(self, **fields: Any) -> "Mapping":
        return self.model_copy(update=fields)

    def as_data(self) -> dict[str, Any]:
        """Return the mapping as JSON data, without what is left at its default."""
        return self.model_dump(exclude_defaults=True)
