"""Logins, tokens and the settings for HTTPS."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken
from rest_framework.test import APIClient

from tests.lab import PASSWORD, case
from tests.processes import manage, succeeded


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
    assert (
        client.post("/api/v1/customers/", {"name": "A", "address": "B"}).json()["detail"]
        == "This token may only read."
    )
    assert APIClient(headers={"Authorization": f"Token {text[3:]}"}).get("/api/v1/me/").status_code == 401
    AuthToken.objects.update(expiry=timezone.now())
    assert client.get("/api/v1/customers/").status_code == 401


@pytest.mark.slow
def test_check_deploy_is_clean_behind_https_with_a_secret_of_its_own(tmp_path):
    keys = set()
    for folder in (tmp_path / "a", tmp_path / "b"):
        succeeded(manage(folder, "check", "--deploy", "--fail-level", "WARNING", FORCELAB_HTTPS="true"))
        keys.add((folder / "secret-key").read_text())
    assert len(keys) == 2


def test_tokens_need_the_password_expire_and_can_be_revoked(lab):
    client = APIClient()
    assert client.get("/api/v1/me/").status_code == 401
    assert client.post("/api/v1/tokens/", {"username": "technician", "password": "wrong"}).status_code == 401
    first, second = (
        client.post("/api/v1/tokens/", {"username": "technician", "password": PASSWORD}).json()["token"]
        for _ in range(2)
    )
    assert not AuthToken.objects.filter(digest__in=[first, second]).exists()
    client.credentials(HTTP_AUTHORIZATION=f"Token {first}")
    assert client.get("/api/v1/me/").json()["role"] == "technician"
    assert client.delete("/api/v1/tokens/current/").status_code == 204
    assert client.get("/api/v1/me/").status_code == 401
    AuthToken.objects.update(expiry=timezone.now() - timedelta(seconds=1))
    client.credentials(HTTP_AUTHORIZATION=f"Token {second}")
    assert client.get("/api/v1/me/").status_code == 401
