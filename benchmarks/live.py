"""A reading typed at the bench, against a logged-in request that does nothing."""

import json
from itertools import count
from urllib.parse import urlencode

from django.http import HttpResponse
from django.test import override_settings
from django.urls import path

from benchmarks.measuring import in_turns, milliseconds, report
from benchmarks.site import client_of, fresh_demo
from calibrations.models import Run, Status
from labsite import urls

urlpatterns = [*urls.urlpatterns, path("empty/", lambda _request: HttpResponse())]


@override_settings(ROOT_URLCONF=__name__)
def main() -> None:
    fresh_demo("live")
    client, run = client_of("technician"), Run.objects.get(calibration__status=Status.DRAFT)
    saves = count()

    def type_a_reading() -> None:
        number = next(saves)
        typed = {"readings.cycles.1.up.2": f"1.2030{number % 2}"}
        form = {"version": run.version + number, "tab": "a", "count": number, "typed": json.dumps(typed)}
        # Encoded as the bench's script does it.
        answer = client.post(
            f"/runs/{run.pk}/autosave/", urlencode(form), "application/x-www-form-urlencoded"
        )
        assert answer.status_code == 200

    def do_nothing() -> None:
        assert client.get("/empty/").status_code == 200

    live, empty = in_turns(200, type_a_reading, do_nothing)
    report(
        "Live update / empty request (at most 5)", live / empty, live <= 5 * empty, milliseconds(live, empty)
    )
