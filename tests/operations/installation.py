"""A whole installation on loopback, restored from the demo's backup, whose parts a test may stop."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from tests.lab import PASSWORD
from tests.processes import (
    ROOT,
    environment,
    free_port,
    listens,
    manage,
    redis_command,
    succeeded,
    until,
    worker_command,
)
from tests.web import finished

BACKUPS = sorted((ROOT / "tests/operations/backups").glob("*.zip"))


class Installation:
    def __init__(self, folder, **variables):
        self.folder, self.processes, self.tokens = folder, {}, {}
        self.port, self.redis_port = free_port(), free_port()
        self.variables = {"FORCELAB_JOB_PATIENCE": "2"} | variables
        self.redis_url = f"redis://127.0.0.1:{self.redis_port}/0"

    def manage(self, *arguments):
        return succeeded(manage(self.folder, *arguments, **self.variables))

    def start(self, *names):
        commands = {
            "web": [sys.executable, "manage.py", "serve", "--port", self.port],
            "worker": [*worker_command(2), "--loglevel", "INFO"],
            "redis": redis_command(self.folder, self.redis_port),
        }
        env = environment(self.folder, **self.variables)
        for name in names:
            with (self.folder / f"{name}.log").open("a") as log:
                self.processes[name] = subprocess.Popen(
                    list(map(str, commands[name])),
                    cwd=ROOT,
                    env=env,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                )
            if port := {"web": self.port, "redis": self.redis_port}.get(name):
                until(lambda port=port: listens(port))

    def kill(self, *names):
        """With its children, and with no chance to tidy up."""
        for name in names or list(self.processes):
            process = self.processes.pop(name)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def request(self, path, body=None, method=None, token=""):
        headers = {"Content-Type": "application/json"} | (
            {"Authorization": f"Token {token}"} if token else {}
        )
        data = None if body is None else json.dumps(body).encode()
        try:
            response = build_opener(ProxyHandler({})).open(
                Request(f"http://127.0.0.1:{self.port}{path}", data, headers, method=method), timeout=90
            )
        except HTTPError as error:
            response = error
        with response:
            return response.status, json.loads(response.read() or "null")

    def token(self, user):
        if user not in self.tokens:
            self.tokens[user] = self.request("/api/v1/tokens/", {"username": user, "password": PASSWORD})[1][
                "token"
            ]
        return self.tokens[user]

    def call(self, route, body=None, method=None, user="technician"):
        status, answer = self.request(f"/api/v1/{route}", body, method, self.token(user))
        assert status < 300, (route, status, answer)
        return answer

    def finished(self, route):
        return finished(lambda: self.call(route))
