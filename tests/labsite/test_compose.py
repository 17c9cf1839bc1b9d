"""No Docker engine is needed: the file is checked against its schema, and its commands are run directly."""

import os
import shlex
import subprocess
import sys
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

import pytest
import yaml
from django.utils import timezone

from budgets.models import Budget
from laboratory.models import Job
from tests.lab import ROOT, case, wait_for
from tests.processes import free_port, listens, on_test_database, python, running, succeeded, until

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_the_file_follows_the_compose_specification():
    succeeded(
        python("-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml")
    )
    assert set(SERVICES) == {"web", "worker", "budgets", "postgres", "redis"}


@pytest.mark.services
@pytest.mark.django_db(transaction=True)
def test_its_commands_serve_and_a_waiting_render_holds_up_no_budget(lab, tmp_path):
    web, redis = free_port(), free_port()
    env = on_test_database(tmp_path, REDIS_URL=f"redis://127.0.0.1:{redis}/0")
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"

    def here(words):
        local = {"0.0.0.0": "127.0.0.1", "8000": str(web), "/data": str(tmp_path)}
        for theirs, ours in local.items():
            words = [word.replace(theirs, ours) for word in words]
        return words

    lost = {"requested_by": lab.technician, "updated_at": timezone.now() - timedelta(hours=1)}
    render, job = (Job.objects.create(kind=kind, **lost) for kind in ("draft", "budget"))
    budget = Budget.objects.create(run=lab.measured_run(), job=job, document=case("dkd-a-standard")["input"])
    with ExitStack() as stack:
        local_redis = ["--bind", "127.0.0.1", "--port", redis, "--dir", tmp_path]
        stack.enter_context(running(*shlex.split(SERVICES["redis"]["command"]), *local_redis))
        until(lambda: listens(redis))
        for name in ("budgets", "web"):
            stack.enter_context(running(*here(shlex.split(SERVICES[name]["command"])), env=env))
        until(lambda: listens(web))
        assert subprocess.run(here(SERVICES["web"]["healthcheck"]["test"][1:]), env=env).returncode == 0
        wait_for(job)
        assert Job.objects.get(pk=render.pk).state == "queued"
        stack.enter_context(running(*shlex.split(SERVICES["worker"]["command"]), env=env))
        wait_for(render)
    budget.refresh_from_db()
    assert budget.result["sequence"] == "A"
    assert (tmp_path / "appendonlydir").is_dir()
