"""This benchmark imports ten and a hundred simulated old workbooks as history."""

import tracemalloc
from time import perf_counter

from django.core.management import call_command

from benchmarks.measuring import show
from benchmarks.site import copy, jobs_held_back
from imports.services import history
from tests.imports.records import imported
from tests.imports.workbooks import METHOD, old_workbook
from tests.lab import Lab


def main() -> None:
    copy("history", "template1")
    call_command("migrate", verbosity=0)
    lab = Lab()
    pattern = lab.empty_run(method=METHOD)

    def seconds_and_peak(count: int) -> tuple[float, int]:
        files = {f"{seed}.xlsx": old_workbook(f"SIM-{seed}", seed) for seed in range(count)}
        figures = []
        # Tracing slows the work down, so the time has a turn of its own.
        for is_traced in (False, True):
            if is_traced:
                tracemalloc.start()
            start = perf_counter()
            with jobs_held_back():
                batch = imported(lab, pattern, files)
            figures.append((perf_counter() - start, tracemalloc.get_traced_memory()[1]))
            tracemalloc.stop()
            assert batch.counts["agrees"] == count
            history.remove(lab.technician, batch)
        return figures[0][0], figures[1][1]

    seconds_and_peak(1)
    (few, low), (many, high) = map(seconds_and_peak, (10, 100))
    show("Importing 100 old workbooks / 10, time", many / few, f"{many:.1f} / {few:.1f} s")
    show("Importing 100 old workbooks / 10, memory", high / low, f"{high / 1e6:.1f} / {low / 1e6:.1f} MB")
