"""This module names the editions of our rulings, which settle what the guidelines leave open.

An edition gives the same figures for ever, so that every issued certificate can be computed again.
docs/methods/rulings.md describes them.
"""

from typing import Annotated

from pydantic import Field

from forcemath.schema import Schema

FIRST_EDITION, LATEST_EDITION = 1, 2


class Document(Schema):
    """Every document may name the edition of the rulings that it is evaluated under."""

    rulings: Annotated[int, Field(ge=FIRST_EDITION, le=LATEST_EDITION)] = Field(
        LATEST_EDITION, description="The edition of the rulings. The result repeats it."
    )
