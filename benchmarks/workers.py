"""This benchmark issues certificates through Redis and real workers, for their rate and their memory."""

import os
import re
from contextlib import ExitStack
from pathlib import Path
from subprocess import DEVNULL
from time import perf_counter, sleep

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import override_settings

from benchmarks.measuring import show
from benchmarks.site import copy, jobs_held_back
from calibrations.models import Instrument
from certificates.models import CertificateFile
from laboratory.models import Job
from laboratory.services import jobs
from tests.lab import Lab
from tests.processes import environment, free_port, redis_server, running, worker_command

COUNTS = {1: 50, 2: 200}
WARM_UP = 3


def _megabytes(parent: int) -> dict[int, float]:
    """Return the resident memory of each process that does a worker's jobs, by its process id."""
    found = {}
    for child in Path(f"/proc/{parent}/task/{parent}/children").read_text().split():
        if resident := re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{child}/status").read_text()):
            found[int(child)] = int(resident[1]) / 1024
    return found


def _rate(lab: Lab, workers: int, redis_url: str) -> tuple[float, list[dict[int, float]]]:
    """Return the certificates a second once the workers are warm, and samples of their memory."""
    with jobs_held_back():
        waiting = [lab.issued(calibration=lab.open(each, 0)).job for each in _instruments(lab, workers)]
    database = "postgres://{USER}@{HOST}:{PORT}/{NAME}".format(**connection.settings_dict)
    env = environment(settings.DATA_DIR, DATABASE_URL=database, REDIS_URL=redis_url)
    command = worker_command(1)
    pending = Job.objects.filter(pk__in=[job.pk for job in waiting]).exclude(state=Job.State.DONE)
    with ExitStack() as stack:
        started = [
            stack.enter_context(running(*command, "-n", f"w{number}@bench", env=env, stdout=DEVNULL))
            for number in range(workers)
        ]
        for job in waiting:
            jobs._dispatch(job.pk, job.kind)
        while (left := pending.count()) > COUNTS[workers]:
            sleep(0.05)
        start, memory = perf_counter(), []
        while pending.exists():
            assert not pending.filter(state=Job.State.FAILED).exists()
            memory.append({pid: size for each in started for pid, size in _megabytes(each.pid).items()})
            sleep(0.25)
        return left / (perf_counter() - start), memory


def _instruments(lab: Lab, workers: int) -> list[Instrument]:
    serials = (f"{workers}-{number}" for number in range(COUNTS[workers] + WARM_UP * workers))
    return [lab.instrument(lab.kind, serial, lab.test_house) for serial in serials]


def main() -> None:
    copy("workers", "template1")
    call_command("migrate", verbosity=0)
    url = f"redis://127.0.0.1:{(port := free_port())}/0"
    os.environ["CELERY_BROKER_URL"] = url
    quick = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # Each issue asks for the password.
    with (
        override_settings(CELERY_BROKER_URL=url, PASSWORD_HASHERS=quick),
        redis_server(settings.DATA_DIR, port),
    ):
        lab = Lab()
        (one, _), (two, memory) = (_rate(lab, workers, url) for workers in COUNTS)
    assert CertificateFile.objects.filter(kind="pdf").count() == sum(COUNTS.values()) + 3 * WARM_UP
    show("Two workers / one", two / one, f"{two:.2f} / {one:.2f} a second")
    sizes = [max(each.values()) for each in memory]
    early, late = max(sizes[: len(sizes) // 2]), max(sizes[len(sizes) // 2 :])
    processes = len({pid for each in memory for pid in each})
    detail = f"{late:.0f} / {early:.0f} MB, {processes} processes"
    show("Worker memory, second half / first", late / early, detail)
