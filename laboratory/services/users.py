"""Accounts and their API tokens."""

from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from knox.models import AuthToken

from laboratory.errors import invalid, require
from laboratory.models import User

DEFAULT_TOKEN_DAYS = 90
MAX_TOKEN_DAYS = 730


@transaction.atomic
def save_user(actor: User, user: User, password: str = "") -> User:
    """An empty password leaves an existing user's as it is."""
    require(actor.may_administer)
    if user.pk == actor.pk and not (user.may_administer and user.is_active):
        raise invalid([("role", _("You cannot lock yourself out. Ask another administrator."))])
    if password or not user.pk:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise invalid(("password", message) for message in error.messages) from None
        user.set_password(password)
    user.full_clean()
    user.save()
    return user


def create_token(actor: User, days: int) -> tuple[AuthToken, str]:
    """The token's record and its text. Only a hash is stored, so the text is known this once."""
    return AuthToken.objects.create(actor, timedelta(days=days))


def revoke_token(actor: User, token_key: str) -> None:
    AuthToken.objects.filter(user=actor, token_key=token_key).delete()
