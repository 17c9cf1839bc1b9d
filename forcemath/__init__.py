"""This package evaluates force calibrations: it takes JSON documents and returns JSON results.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from forcemath.problems import InvalidDocument, Problem
from forcemath.procedures import evaluate
from forcemath.version import __version__

__all__ = ["InvalidDocument", "Problem", "__version__", "evaluate"]
