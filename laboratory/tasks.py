from celery import shared_task

from laboratory.services import jobs


@shared_task
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task
def requeue_stale_jobs() -> None:
    jobs.requeue_stale()
