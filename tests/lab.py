"""Records for tests, made through the services."""

import json

from budgets.services import request_budget
from budgets.tasks import compute_budget
from laboratory.models import User
from laboratory.services import jobs
from labsite.demo.laboratory import DemoLaboratory
from labsite.demo.simulation import Transducer
from tests.processes import ROOT, until

PASSWORD = "a-test-password"
FORCES = [20, 40, 60, 80, 100]
READINGS = ("forces", "cycles", "last_preload")
DATA_SHEET = {"source": "datasheet_2638", "reference": "Data sheet 7"}
APRIORI = {
    "reproducibility": DATA_SHEET | {"value_pct": 0.06, "given_as": "span"},
    "repeatability": DATA_SHEET | {"value_pct": 0.02},
    "hysteresis": DATA_SHEET | {"value_pct": 0.1},
}
UNMEASURED = {
    "B": ["reproducibility"],
    "C": ["reproducibility", "repeatability"],
    "D": ["reproducibility", "hysteresis"],
}


def case(name):
    """A document with results that were worked out elsewhere."""
    return json.loads((ROOT / f"examples/validation/{name}.json").read_text())


def method(sequence, **changes):
    apriori = {name: APRIORI[name] for name in UNMEASURED.get(sequence, [])}
    return (
        {"sequence": sequence, "model": "coefficient", "degree": 3}
        | ({"apriori": apriori} if apriori else {})
        | changes
    )


def wait_for(job):
    """Until a worker has done it."""
    until(lambda: job.refresh_from_db() or not job.pending)
    assert job.done, job.error


def refused(error):
    """The fields that a `pytest.raises(ValidationError)` names."""
    return set(error.value.message_dict)


class Lab(DemoLaboratory):
    """The demo's accounts, machines, amplifier and customers, and one simulated 100 kN transducer."""

    def __init__(self):
        super().__init__(PASSWORD)
        self.reader, self.administrator = (
            User.objects.get(username=name) for name in ("read-only", "administrator")
        )
        self.kind = self.instrument_type("T-100", 100)
        self.transducer = self.instrument(self.kind, "0042", self.test_house)

    def empty_run(self, sequence="A", calibration=None, **details):
        given = {
            "method": method(sequence),
            "readings": {"forces": FORCES},
            "zero_signal": "0.01230",
        } | details
        return self.set_up(calibration or self.open(self.transducer, 0), **given)

    def measured_run(self, sequence="A", calibration=None, **details):
        readings = Transducer(2.001, 5, zero=0.0125).readings(sequence, FORCES, seed=1)
        return self.empty_run(sequence, calibration, **{"readings": readings} | details)

    def evaluate(self, run):
        budget = request_budget(self.technician, run)
        compute_budget(budget.job)
        budget.refresh_from_db()
        return budget

    def rendered(self, certificate):
        """Its PDF. Inside a test's transaction, no job starts by itself."""
        jobs.run(certificate.job_id)
        return bytes(certificate.files.get(kind="pdf").content)

    def issued(self, sequence="A", **details):
        return self.issue(self.measured_run(sequence, **details).calibration)
