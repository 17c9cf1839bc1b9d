from laboratory.models import Job
from laboratory.services import jobs
from studies.models import MonteCarloCheck
from studies.services.checks import simulate_check


@jobs.handler("monte-carlo")
def compute_check(job: Job) -> None:
    jobs.fill_in(
        job, MonteCarloCheck.objects.all(), lambda check: {"result": simulate_check(check, job.report)}
    )
