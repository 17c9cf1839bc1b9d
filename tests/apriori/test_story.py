"""From three full calibrations to a reduced one, over REST and through a real worker."""

from math import sqrt

import pytest

from certificates.models import Certificate
from tests.apriori.records import T_OF_THREE, full_calibration, reduced_run
from tests.lab import FORCES, PASSWORD, wait_for
from tests.outputs import pdf_text
from tests.web import finished


@pytest.mark.services
@pytest.mark.django_db(transaction=True)
def test_three_sequence_a_calibrations_give_a_limit_that_a_sequence_b_certificate_cites(
    lab, api, blank_pdfs, request
):
    for serial, rotation in (("01", 1e-4), ("02", 2e-4), ("03", 1.5e-4)):
        full_calibration(lab, serial, rotation=rotation)
    request.getfixturevalue(
        "worker"
    )  # Only now, so that the one PDF that it renders is the one that is read.
    bench, manager = api(lab.technician), api(lab.manager)

    def computed(route):
        return finished(lambda: bench.get(route).json())

    kept_apart = {"instrument_type": lab.kind.pk, "machine": lab.reference.pk, "direction": "compression"}
    sample = bench.post("/api/v1/type-samples/", kept_apart | {"force_unit": "kN", "forces": FORCES}).json()[
        "id"
    ]
    offers = bench.get(f"/api/v1/type-samples/{sample}/offers/").json()["offers"]
    assert [(each["serial"], each["refusals"]) for each in offers] == [("03", []), ("02", []), ("01", [])]
    for offer in offers:
        assert (
            bench.post(
                "/api/v1/specimens/", {"sample": sample, "certificate": offer["certificate"]}
            ).status_code
            == 201
        )
    derived = bench.post(f"/api/v1/type-samples/{sample}/derive/").json()["limits"]
    limits = {each["characteristic"]: computed(f"/api/v1/limits/{each['id']}/") for each in derived}
    assert list(limits) == ["reproducibility", "repeatability", "hysteresis"]
    route = f"/api/v1/limits/{limits['reproducibility']['id']}/"
    limit = manager.post(f"{route}release/", {"kind": "of_reading", "note": "Simulated."}).json()
    assert (limit["state"], limit["name"]) == ("released", f"TS-{sample}/wrot v1")

    run = reduced_run(lab)
    chosen = bench.post(f"/api/v1/runs/{run.pk}/sources/", {}).json()["method"]["apriori"]["reproducibility"]
    assert chosen["record"] == limit["record"]
    budget = computed(f"/api/v1/budgets/{bench.post(f'/api/v1/runs/{run.pk}/evaluate/').json()['id']}/")
    # The worst specimen's deflections differ by 0, +0.02 % and −0.012 %, so s = 0.016166 %.
    once = 0.016166 / sqrt(3) * T_OF_THREE
    components = [step["components_pct"]["reproducibility"] for step in budget["result"]["steps"]]
    assert components == pytest.approx([once] * 5, rel=2e-3)
    assert budget["document"]["apriori"]["reproducibility"]["reference"] == limit["name"]

    calibration = f"/api/v1/calibrations/{run.calibration_id}/"
    version = bench.post(f"{calibration}submit/").json()["version"]
    issued = manager.post(f"{calibration}issue/", {"version": version, "password": PASSWORD}).json()
    wait_for(Certificate.objects.get(pk=issued["id"]).job)
    text = pdf_text(bench.get(f"/api/v1/certificates/{issued['id']}/pdf/").content)
    assert "including the factor t" in text
    assert limit["name"] in text
    assert [each["id"] for each in bench.get(f"{route}certificates/").json()["results"]] == [issued["id"]]
