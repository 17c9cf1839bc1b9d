"""Imports for tests, made through the services."""

from imports.models import HistoryImport
from imports.services import history
from laboratory.services import jobs
from tests.imports.workbooks import own_results, simulated, table, text_of


def as_csv(serial, *facts, seed=1):
    """A text file is read without a process of its own, and so much faster."""
    results = [
        ["Force in kN", "Mean in mV/V"],
        *([row[0], f"{row[1]:.5f}"] for row in own_results(simulated(seed))),
    ]
    rows = [["S/N", serial], ["Date", "12.03.2019"], *facts, [], *table(simulated(seed)), [], *results]
    return text_of(rows)


def imported(lab, pattern, files):
    batch = history.start(lab.technician, history.create(lab.technician, pattern, None, files.items()))
    jobs.run(batch.job_id)
    return HistoryImport.objects.get(pk=batch.pk)
