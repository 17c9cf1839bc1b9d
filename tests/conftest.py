import pytest
from django.test import Client
from rest_framework.test import APIClient

from laboratory.services.users import create_token
from tests.lab import Lab


@pytest.fixture
def lab(db):
    """Jobs start by themselves only in a test marked `django_db(transaction=True)`."""
    return Lab()


@pytest.fixture
def browse():
    """A client for the pages, logged in as the user given."""

    def client_of(user):
        client = Client()
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def api():
    """A REST client with a token of the user given."""
    return lambda user: APIClient(headers={"Authorization": f"Token {create_token(user, 1)[1]}"})
