"""The tables and charts of a DKD-R 3-3 run."""
