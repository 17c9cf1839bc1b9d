"""Sending to the pages and the API without a browser, and reading their answers."""

import json
import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from lxml import html

from tests.processes import until

SPACE = re.compile(r"(<textarea.*?</textarea>|<[^>]*>)|[ \n]+", re.DOTALL)


class PageClient(Client):
    """It collapses white space in a page's `text` as a browser does, so no test hangs on indentation."""

    def request(self, **request):
        response = super().request(**request)
        if response.get("Content-Type", "").startswith("text/html"):
            response.text = SPACE.sub(lambda found: found[1] or " ", response.text)
        return response


def file(content, name="run.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def form_values(response):
    """What a browser would send of the page's first own form, if nothing were typed."""
    form = html.fromstring(response.text).xpath("//main//form")[0]
    return {name: value.lstrip("\r\n") for name, value in form.form_values()}


def submit(client, url, changes):
    """Opens the form, changes these fields, and sends it."""
    return client.post(url, form_values(client.get(url)) | changes)


def autosave(client, run, typed, version=1):
    """As the bench sends its cells."""
    sent = {"version": version, "tab": "a", "count": version, "typed": json.dumps(typed)}
    return client.post(f"/runs/{run.pk}/autosave/", sent)


def form_errors(response):
    assert response.status_code == 200, response
    return response.context["form"].errors


def problem_fields(response):
    """The fields that the API's refusal names."""
    assert response.status_code == 400, response.content
    return [problem["field"] for problem in response.json()["problems"]]


def finished(fetch):
    """Fetches a record of the API until its job has ended, which must be without an error."""
    record = until(lambda: (found := fetch())["job"]["state"] in ("done", "failed") and found)
    assert record["job"]["state"] == "done", record["job"]
    return record
