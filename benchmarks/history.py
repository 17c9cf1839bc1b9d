"""This benchmark imports ten and a hundred simulated old workbooks as history."""

import tracemalloc
from time import perf_counter

from django.db import transaction

from benchmarks.measuring import show
from imports.services import history
from laboratory.services import jobs
from tests.imports.workbooks import METHOD, old_workbook


def main() -> None:
    pass
