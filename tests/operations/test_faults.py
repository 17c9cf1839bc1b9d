"""Parts of an installation die. No reading is lost, every job ends, and nothing is issued twice."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import psycopg
import pytest
from celery import Celery

from tests.lab import PASSWORD
from tests.operations.installation import BACKUPS, Installation
from tests.processes import POSTGRESQL, PostgreSQL, at_once, python, succeeded, until

pytestmark = [pytest.mark.services, pytest.mark.xdist_group("faults")]
READING = "0.39999"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """PostgreSQL, Redis, a worker and the web server."""
    if POSTGRESQL is None:
        pytest.skip("It needs PostgreSQL's server programs.")
    site, database = Installation(tmp_path_factory.mktemp("server")), PostgreSQL()
    site.variables |= {"DATABASE_URL": database.url, "REDIS_URL": site.redis_url}
    site.database = database
    try:
        database.start()
        site.manage("restore", BACKUPS[-1])
        site.start("redis", "worker", "web")
        yield site
        site.manage("verify")
    finally:
        site.kill()
        database.remove()


@pytest.fixture(scope="module")
def computer(tmp_path_factory):
    """One process, on SQLite."""
    site = Installation(tmp_path_factory.mktemp("computer"))
    try:
        site.manage("restore", BACKUPS[-1])
        site.start("web")
        yield site
    finally:
        site.kill()


def measured(site, order="F-1"):
    """A new calibration with the first one's readings, and one of its own. Returns its run."""
    first = site.call("runs/1/")
    # Not today: the backup's equipment has validities, which end.
    day = site.call("calibrations/1/")["calibrated_on"]
    calibration = site.call(
        "calibrations/1/again/", {"order_number": order, "inspection": "passed", "calibrated_on": day}
    )
    kept, other = calibration["runs"]
    site.request(f"/api/v1/runs/{other}/", method="DELETE", token=site.token("technician"))
    first["readings"]["cycles"][0]["up"][0] = READING
    given = {name: first[name] for name in ("readings", "temperature_min", "temperature_max", "zero_signal")}
    return site.call(f"runs/{kept}/", given, "PATCH")


def submitted(site):
    run = measured(site)
    budget = site.call(f"runs/{run['id']}/evaluate/", {})
    site.finished(f"budgets/{budget['id']}/")
    return site.call(f"calibrations/{run['calibration']}/submit/", {})


def issue(site, calibration):
    given = {"version": calibration["version"], "password": PASSWORD}
    return site.call(f"calibrations/{calibration['id']}/issue/", given, user="quality-manager")


def certificates(site, calibration):
    return site.call(f"certificates/?calibration={calibration['id']}")["results"]


def until_rendering(site, calibration):
    until(lambda: any(each["job"]["state"] == "running" for each in certificates(site, calibration)))


@contextmanager
def in_mid_render(server, calibration):
    """Issues it, and keeps the job from storing its files, so that a quick render cannot end too early."""
    with closing(psycopg.connect(server.database.url)) as holder:
        holder.execute("LOCK certificates_certificatefile IN EXCLUSIVE MODE")
        issue(server, calibration)
        until_rendering(server, calibration)
        yield


def assert_issued_once(site, calibration):
    (certificate,) = certificates(site, calibration)
    assert site.finished(f"certificates/{certificate['id']}/")["pdf_sha256"]
    files = site.call(f"audit-entries/?calibration={calibration['id']}&kind=certificatefile")["results"]
    assert len(files) == 2  # Its PDF and its DCC.
    assert site.call(f"runs/{calibration['runs'][0]}/")["readings"]["cycles"][0]["up"][0] == READING


def test_a_worker_is_killed_in_mid_render(server):
    with in_mid_render(server, calibration := submitted(server)):
        server.kill("worker")
    assert certificates(server, calibration)[0]["pdf_sha256"] is None
    server.start("worker")
    assert_issued_once(server, calibration)


def test_redis_is_stopped_and_emptied_with_jobs_waiting(server):
    calibration = submitted(server)
    until(lambda: server.request("/healthz") == (200, {"database": "ok", "broker": "ok", "workers": "ok"}))
    server.kill("worker")
    issue(server, calibration)
    server.kill("redis")
    assert server.request("/healthz") == (200, {"database": "ok", "broker": "down", "workers": "down"})
    budget = server.call(f"runs/{measured(server)['id']}/evaluate/", {})
    server.start("redis")
    assert server.request("/healthz")[1] == {"database": "ok", "broker": "ok", "workers": "down"}
    server.start("worker")
    assert_issued_once(server, calibration)
    assert server.finished(f"budgets/{budget['id']}/")["result"]


def test_a_task_is_delivered_twice(server):
    job = issue(server, calibration := submitted(server))["job"]["id"]
    with Celery(broker=server.redis_url, set_as_current=False) as sender:
        sender.conf.broker_write_url = server.redis_url
        for _again in range(2):
            # While it is rendered, and once more after that.
            task = sender.send_task("laboratory.tasks.run_job", [job])
            until(lambda task=task: f"[{task.id}] succeeded" in server.log("worker"))
            assert_issued_once(server, calibration)


def test_postgresql_is_restarted_in_mid_render(server):
    with in_mid_render(server, calibration := submitted(server)):
        server.database.stop()
    assert server.request("/healthz")[0] == 503
    status, answer = server.request("/api/v1/runs/", token=server.token("technician"))
    assert (status, answer["code"]) == (503, "unavailable")
    until(lambda: "lost its database" in server.log("worker"))
    server.database.start()
    assert_issued_once(server, calibration)


def test_the_single_process_is_killed_in_mid_job(computer):
    calibration = submitted(computer)
    with ThreadPoolExecutor() as pool:
        request = pool.submit(issue, computer, calibration)
        until_rendering(computer, calibration)
        computer.kill("web")
        assert isinstance(request.exception(), OSError)
    computer.start("web")
    assert_issued_once(computer, calibration)
    computer.manage("verify")


@pytest.mark.parametrize("name", ["server", "computer"])
def test_eight_clients_write_at_once(request, name):
    site = request.getfixturevalue(name)
    shared, token = measured(site), site.token("technician")

    def client(number):
        run = measured(site, f"C-{number}")
        site.call(f"runs/{run['id']}/evaluate/", {})
        return run["id"], site.request(
            f"/api/v1/runs/{shared['id']}/", {"humidity_pct": number}, "PATCH", token
        )[0]

    outcomes = at_once(*(lambda number=number: client(number) for number in range(8)))
    assert [each for each in outcomes if isinstance(each, Exception)] == []
    statuses = [status for _run, status in outcomes]
    assert 200 in statuses
    assert set(statuses) <= {200, 412}
    assert site.call(f"runs/{shared['id']}/")["version"] == shared["version"] + statuses.count(200)
    assert all(
        site.call(f"runs/{run}/")["readings"]["cycles"][0]["up"][0] == READING for run, _status in outcomes
    )


def test_schemathesis_finds_no_server_error_and_no_mismatch(server, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    command = [
        *("-m", "schemathesis.cli", "run", f"http://127.0.0.1:{server.port}/api/v1/schema/"),
        *("-H", f"Authorization: Token {server.token('quality-manager')}", "--checks", checks),
        *("--phases", "fuzzing", "--max-examples", "2", "--generation-deterministic", "--no-shrink"),
        *("--suppress-health-check", "all", "--exclude-path", "/api/v1/tokens/current/", "--warnings", "off"),
    ]
    # With keys of its own making it would hardly get past 404.
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"path.id" = 8\n')
    succeeded(python(*command, cwd=tmp_path))
