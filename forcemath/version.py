"""This module holds the version of the engine, which every result repeats."""

__version__ = "0.2.0"
