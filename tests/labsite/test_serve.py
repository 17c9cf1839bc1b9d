"""The server as `scripts/start --demo` runs it, in a process of its own."""

import re
import subprocess
import sys
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tests.processes import environment, free_port, manage, running


def test_the_demo_serves_all_four_sequences_and_every_link_leads_somewhere(tmp_path):
    port = free_port()
    command = (sys.executable, "manage.py", "serve", "--demo", "--port", port)
    with running(*command, env=environment(tmp_path), stdout=subprocess.PIPE, text=True) as server:
        printed = ""
        while "Forcelab is at" not in printed:
            printed += (line := server.stdout.readline())
            assert line, printed
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

        def get(path, form=None):
            return browser.open(f"http://127.0.0.1:{port}{path}", form and urlencode(form).encode())

        assert get("/healthz").status == 200
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', get("/login/").read().decode())[1]
        password = re.search(r"Password: (\w+)", printed)[1]
        get("/login/", {"username": "quality-manager", "password": password, "csrfmiddlewaretoken": token})

        waiting, seen, text = ["/"], {"/login/"}, ""
        while waiting:
            path = waiting.pop()
            # One chart and one step of each kind will do.
            kind = re.sub(r"\d+", "N", path) if re.search(r"\.svg|/steps/|\.xlsx|\.csv", path) else path
            if kind not in seen:
                seen.add(kind)
                response = get(path)
                assert "/login/" not in response.url
                if response.headers.get_content_type() == "text/html":
                    text += (page := response.read().decode())
                    waiting += re.findall(r'(?:href|src)="(/[^"?#]*)', page)
    assert set(re.findall(r"Sequence ([A-D]):", text)) == set("ABCD")
    assert "/certificates/1.pdf" in seen
    assert "self-signed test key" in printed
    for shown in ("TEST KEY", "Replaced by", "2.211 %", "TS-1/wrot v1"):
        assert shown in text
    assert manage(tmp_path / "demo", "verify").returncode == 0
    assert not (tmp_path / "forcelab.sqlite3").exists()  # The demo keeps to its own folder.


def test_the_demo_leaves_a_real_laboratory_alone(tmp_path):
    assert manage(tmp_path, "migrate").returncode == 0
    made = manage(
        tmp_path, "createsuperuser", "--noinput", "--username", "administrator", DJANGO_SUPERUSER_PASSWORD="x"
    )
    assert made.returncode == 0
    refused = manage(tmp_path, "demo")
    assert (refused.returncode, "fills only an empty one" in refused.stderr) == (1, True)
