"""A request that is sent again with its Idempotency-Key."""

from functools import partial

import pytest

from calibrations.models import Customer
from certificates.models import Certificate
from tests.lab import PASSWORD
from tests.processes import at_once
from tests.web import file
from tests.worksheets.tables import LINE, SHORT

CUSTOMER = {"name": "Once", "address": "1 Road"}


def test_a_retried_post_creates_nothing_twice(lab, api):
    client, key = api(lab.technician), {"Idempotency-Key": "a"}
    assert client.post("/api/v1/customers/", {"name": "Once"}, headers=key).status_code == 400
    first, again = (
        api(lab.technician).post("/api/v1/customers/", CUSTOMER, headers=key) for _try in range(2)
    )
    assert (again.status_code, again.json(), again["ETag"]) == (201, first.json(), '"1"')
    assert again["Idempotent-Replayed"] == "true"
    assert client.post("/api/v1/customers/", CUSTOMER | {"name": "Other"}, headers=key).status_code == 409
    assert Customer.objects.filter(name="Once").count() == 1
    assert (
        api(lab.manager).post("/api/v1/customers/", CUSTOMER, headers=key).json()["id"] != first.json()["id"]
    )


def test_nor_does_a_retried_upload_or_approval(lab, api):
    run, key = lab.empty_run("C", method=LINE), {"Idempotency-Key": "a"}
    for _try in range(2):
        sent = api(lab.technician).post(
            f"/api/v1/runs/{run.pk}/files/", {"file": file(SHORT)}, "multipart", headers=key
        )
        assert (sent.status_code, run.files.count()) == (201, 1)
    lab.submit(calibration := lab.measured_run().calibration)
    for _try in range(2):
        approval = {"version": calibration.version, "password": PASSWORD}
        issued = api(lab.manager).post(f"/api/v1/calibrations/{calibration.pk}/issue/", approval, headers=key)
        assert (issued.status_code, issued.json()["number"]) == (201, Certificate.objects.get().number)


@pytest.mark.main_job
@pytest.mark.django_db(transaction=True)
def test_nor_do_retries_that_overtake_the_first_try(lab, api):
    posts = [api(lab.technician).post for _try in range(6)]
    answers = at_once(
        *(partial(post, "/api/v1/customers/", CUSTOMER, headers={"Idempotency-Key": "a"}) for post in posts)
    )
    assert {each.json()["id"] for each in answers} == {Customer.objects.get(name="Once").pk}
