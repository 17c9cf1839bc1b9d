from imports.services import history
from laboratory.models import Job
from laboratory.services import jobs


@jobs.handler(history.JOB)
def read_old_workbooks(job: Job) -> None:
    history.read_waiting(job)
