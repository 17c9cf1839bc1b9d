"""What the tests of several procedures do with a run."""

import forcemath
from calibrations.file_import import propose
from worksheets import Options


def result_of(run):
    return forcemath.evaluate(run.procedure.document_of(run))


def read(run, text):
    return propose(run, text.encode(), "run.csv", Options())
