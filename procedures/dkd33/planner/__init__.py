"""This package holds the planner, which predicts each sequence's W and machine time before measuring."""
