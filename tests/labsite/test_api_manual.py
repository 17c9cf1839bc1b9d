import os
import re

import pytest

from tests.lab import PASSWORD, ROOT
from tests.outputs import pdf_text
from tests.processes import python, succeeded


@pytest.mark.django_db(transaction=True)
def test_the_program_in_the_manual_runs(lab, live_server, settings, tmp_path):
    program = re.search(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[1]
    env = os.environ | {
        "FORCELAB_URL": live_server.url,
        "FORCELAB_PASSWORD": PASSWORD,
        "no_proxy": "*",
        "TZ": settings.TIME_ZONE,
    }
    printed = succeeded(python("-c", program, cwd=tmp_path, env=env))
    # At 10 kN, in per cent: resolution 0.01/√6, force 0.001, zero 0.01, b′ 0.1/√3 and b 0.2/3 give w = 0.089.
    assert "10 kN: error 0.010 kN, W 0.18 %" in printed
    assert "0815" in pdf_text((tmp_path / f"DEMO-{lab.today.year}-0001.pdf").read_bytes())
