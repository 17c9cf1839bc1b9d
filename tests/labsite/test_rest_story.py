"""Another lab system does the main job, with nothing but HTTP."""

from hashlib import sha256

import pytest
from rest_framework.test import APIClient

from tests.lab import PASSWORD, READINGS, case
from tests.outputs import pdf_text
from tests.web import finished, problem_fields

pytestmark = [pytest.mark.main_job, pytest.mark.django_db(transaction=True)]


class System:
    def __init__(self, username):
        self.client = APIClient()
        token = self.post("tokens/", {"username": username, "password": PASSWORD})["token"]
        self.client.credentials(HTTP_AUTHORIZATION=f"Token {token}")

    def post(self, route, data=None):
        response = self.client.post(f"/api/v1/{route}", data)
        assert response.status_code in (200, 201, 202), response.json()
        return response.json()

    def get(self, route):
        return self.client.get(f"/api/v1/{route}")

    def finished(self, route):
        return finished(lambda: self.get(route).json())

    def evaluated(self, run):
        budget = self.post(f"runs/{run['id']}/evaluate/")
        return self.finished(f"budgets/{budget['id']}/")


@pytest.mark.slow
@pytest.mark.parametrize("jobs", ["in process", pytest.param("worker", marks=pytest.mark.services)])
def test_from_a_token_to_the_downloaded_certificate(lab, jobs, request):
    if jobs == "worker":
        request.getfixturevalue("worker")
    example = case("dkd-a-indication")
    document = example["input"]
    bench, manager = System("technician"), System("quality-manager")
    top = document["forces"][-1]
    machine = manager.post(
        "machines/",
        {
            "name": "Lever machine",
            "kind": "lever",
            "force_unit": document["force_unit"],
            "traceability": "Certificate 123",
            "valid_until": "2099-01-01",
            "ranges": [
                {
                    "lowest_force": top / 100,
                    "highest_force": top,
                    "expanded_pct": document["machine_expanded_pct"],
                }
            ],
        },
    )
    customer = bench.post("customers/", {"name": "Test customer", "address": "4 Test Road"})
    kind = bench.post(
        "instrument-types/",
        {
            "manufacturer": "Test maker",
            "designation": "G1",
            "kind": "measuring_device",
            "nominal_force": top,
            "force_unit": document["force_unit"],
        },
    )
    instrument = bench.post(
        "instruments/", {"customer": customer["id"], "type": kind["id"], "serial": "0815"}
    )
    order = {
        "instrument": instrument["id"],
        "order_number": "A-1",
        "calibrated_on": str(lab.today),
        "inspection": "passed",
    }
    calibration = f"calibrations/{bench.post('calibrations/', order)['id']}/"
    run = bench.post(
        "runs/",
        {
            "calibration": bench.get(calibration).json()["id"],
            "direction": "compression",
            "machine": machine["id"],
            **{name: document[name] for name in ("force_unit", "reading_unit", "resolution")},
            "method": {
                name: document[name]
                for name in ("sequence", "model", "evaluation", "degree", "conformity")
                if name in document
            },
            "readings": {name: document[name] for name in READINGS if name in document},
            "temperature_min": document["temperature"]["min"],
            "temperature_max": document["temperature"]["max"],
        },
    )
    budget = bench.evaluated(run)
    expected = example["expect"]["steps.*.expanded_pct"]["value"]
    assert [step["expanded_pct"] for step in budget["result"]["steps"]] == pytest.approx(expected, rel=1e-6)

    refusal = bench.client.post(f"/api/v1/{calibration}submit/")
    assert f"runs.{run['id']}.mounting_parts" in problem_fields(refusal)
    statements = {
        "mounting_parts": "Plates",
        "mounting_position": "Front",
        "zero_signal": "0.00",
        "zero_signal_position": "upright",
        "method": run["method"] | {"conformity": run["method"]["conformity"] | {"origin": "The order"}},
    }
    assert bench.client.patch(f"/api/v1/runs/{run['id']}/", statements).status_code == 200
    bench.evaluated(run)
    assert bench.post(f"{calibration}submit/")["status"] == "submitted"
    assert manager.post(f"{calibration}return/", {"reason": "Check the order."})["status"] == "returned"
    version = bench.post(f"{calibration}submit/")["version"]

    assert [
        each["order_number"] for each in manager.get("calibrations/?status=submitted").json()["results"]
    ] == ["A-1"]
    issued = manager.post(f"{calibration}issue/", {"version": version, "password": PASSWORD})
    certificate = bench.finished(f"certificates/{issued['id']}/")
    response = bench.get(f"certificates/{issued['id']}/pdf/")
    assert response["Content-Type"] == "application/pdf"
    assert sha256(response.content).hexdigest() == certificate["pdf_sha256"]
    assert f"DEMO-{lab.today.year}-0001" in pdf_text(response.content)
    actions = [review["action"] for review in bench.get(calibration).json()["reviews"]]
    assert actions == ["submitted", "returned", "submitted", "issued"]
