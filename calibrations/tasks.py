from calibrations.sinusoidal import uploads
from laboratory.models import Job
from laboratory.services import jobs


@jobs.handler(uploads.JOB)
def read_uploads(job: Job) -> None:
    uploads.read_all(job)
