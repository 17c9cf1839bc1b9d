"""Logins, tokens, headers and retries."""

from datetime import timedelta
from functools import partial

import pytest
from axes.models import AccessAttempt
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken
from rest_framework.test import APIClient

from calibrations.models import Customer
from certificates.models import Certificate
from tests.calibrations.files.tables import LINE, SHORT
from tests.lab import PASSWORD, case
from tests.processes import at_once, manage, succeeded
from tests.web import file

CUSTOMER = {"name": "Once", "address": "1 Road"}


def token(username="technician", password=PASSWORD, **more):
    return APIClient().post("/api/v1/tokens/", {"username": username, "password": password} | more)


def test_failed_logins_are_throttled_on_the_page_and_over_rest(lab):
    page = Client()
    for _attempt in range(3):
        assert page.post("/login/", {"username": "technician", "password": "wrong"}).status_code == 200
    assert [token(password="wrong").status_code for _attempt in range(2)] == [401, 429]
    assert token().json()["code"] == "throttled"
    refused = page.post("/login/", {"username": "technician", "password": PASSWORD})
    assert (refused.status_code, "Try again in 15 minutes" in refused.text) == (429, True)
    assert token("quality-manager").status_code == 201
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert token().status_code == 201


def test_tokens_are_hashed_expire_and_can_be_read_only(lab):
    text = token(read_only=True).json()["token"]
    assert text not in str(list(AuthToken.objects.values()))
    client = APIClient(headers={"Authorization": f"Token {text}"})
    assert client.get("/api/v1/customers/").status_code == 200
    assert client.post("/api/v1/evaluate/", case("dkd-a-standard")["input"]).status_code == 200
    assert client.post("/api/v1/customers/", CUSTOMER).json()["detail"] == "This token may only read."
    assert APIClient(headers={"Authorization": f"Token {text[3:]}"}).get("/api/v1/me/").status_code == 401
    AuthToken.objects.update(expiry=timezone.now())
    assert client.get("/api/v1/customers/").status_code == 401


def test_check_deploy_is_clean_behind_https_with_a_secret_of_its_own(tmp_path):
    keys = set()
    for folder in (tmp_path / "a", tmp_path / "b"):
        succeeded(manage(folder, "check", "--deploy", "--fail-level", "WARNING", FORCELAB_HTTPS="true"))
        keys.add((folder / "secret-key").read_text())
    assert len(keys) == 2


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
