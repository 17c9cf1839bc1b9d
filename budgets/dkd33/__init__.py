"""The tables, charts and bench of a DKD-R 3-3 run."""
