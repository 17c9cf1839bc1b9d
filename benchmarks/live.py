"""This benchmark times the server's answer to one reading typed at the bench."""

import json
from itertools import count
from urllib.parse import urlencode

from benchmarks.measuring import in_turns, report
from benchmarks.site import client_of, fresh_demo
from calibrations.models import Run, Status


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

    (seconds,) = in_turns(200, type_a_reading)
    report("Live update in ms (at most 25)", 1000 * seconds, seconds <= 0.025)
