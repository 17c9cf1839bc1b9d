"""These services request a Monte Carlo check, and compute it."""

from collections.abc import Callable
from functools import partial

import numpy
from django.db import transaction
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

import forcemath
from forcemath.in_use.evaluation import subject
from forcemath.monte_carlo.budgets import STEP_INPUTS, step_subject
from forcemath.monte_carlo.simulation import Simulation, simulate
from laboratory.errors import Conflict, invalid, require
from laboratory.models import User
from laboratory.services import audit, jobs
from studies.models import MonteCarloCheck

# This bounds the trials of all steps together, so that no check holds a worker beyond a few minutes.
MOST_TRIALS_IN_ALL = 1_000_000_000


class CheckResult(TypedDict):
    """A study has one step, in units of force. A budget's steps are relative deviations in per cent."""

    engine_version: str
    numpy_version: str
    steps: list[Simulation]


@transaction.atomic
def request_check(actor: User, check: MonteCarloCheck) -> MonteCarloCheck:
    require(actor.may_calibrate)
    if (check.study is None) == (check.budget is None):
        raise invalid([("study", _("Name either a study or a budget."))])
    check.clean_fields(exclude=["job"])
    if check.study:
        check.document = check.study.document
    elif budget := check.budget:
        if budget.result is None:
            raise Conflict(_("This budget has no result yet."))
        if budget.result["procedure"] not in STEP_INPUTS:
            raise invalid([("budget", _("This procedure has no Monte Carlo check."))])
        if check.trials > (most := MOST_TRIALS_IN_ALL // len(budget.result["steps"])):
            raise invalid([("trials", _("Give a number of at most {limit}.").format(limit=most))])
    check.job = jobs.start(actor, "monte-carlo")
    check.save()
    return audit.created(actor, check)


def simulate_check(check: MonteCarloCheck, report: Callable[[int], None]) -> CheckResult:
    if budget := check.budget:
        result = budget.result or {}
        subjects = [step_subject(budget.document, result, index) for index in range(len(result["steps"]))]
    else:
        subjects = [subject(check.document or {})]
    reported = 5

    def progress(done: int, share: float) -> None:
        nonlocal reported
        if (now := int(99 * (done + share) / len(subjects))) >= reported + 5:
            report(reported := now)

    steps = [
        simulate(each, check.trials, check.seed, partial(progress, done))
        for done, each in enumerate(subjects)
    ]
    return {"engine_version": forcemath.__version__, "numpy_version": numpy.__version__, "steps": steps}
