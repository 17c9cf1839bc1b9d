import forcemath
from apriori.models import Limit
from laboratory.models import Job
from laboratory.services import jobs


@jobs.handler("limit")
def compute_limit(job: Job) -> None:
    jobs.fill_in(job, Limit.objects.all(), lambda limit: {"result": forcemath.evaluate(limit.document)})
