"""Force metrology: plain JSON documents in, plain JSON results out.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from forcemath.problems import InvalidDocument, Problem
from forcemath.procedures import evaluate
from forcemath.version import __version__

__all__ = ["InvalidDocument", "Problem", "__version__", "evaluate"]
