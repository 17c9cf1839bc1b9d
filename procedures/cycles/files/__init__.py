"""This package reads and writes the files of DKD-R 3-3 and ISO 376 runs.

`wanted` says which roles a run needs, and `readings` where their values are stored.
"""
