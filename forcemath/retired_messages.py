"""This module lists messages that are no longer given, so that stored findings keep their translations."""

from forcemath.messages import say

RETIRED = (
    say(
        "At {force} {unit} the step’s own uncertainty is {ratio} times that of the fitted line. "
        "Check this step’s readings.",
        force="",
        unit="",
        ratio="",
    ),
)
