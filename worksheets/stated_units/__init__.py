"""This package finds the unit that a file states for a column, so that none is overlooked or guessed."""
