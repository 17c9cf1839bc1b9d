"""These services manage accounts and their API tokens."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _
from knox.models import AuthToken

from laboratory.errors import Conflict, invalid, require
from laboratory.models import Laboratory, Role, User
from laboratory.services import audit

DEFAULT_TOKEN_DAYS = 90
MAX_TOKEN_DAYS = 730
READ_ONLY = "ro_"


@transaction.atomic
def save_user(actor: User, user: User, password: str = "") -> User:
    """Create or change an account. An empty password leaves an existing user's password as it is."""
    require(actor.may_administer)
    if user.pk == actor.pk and not (user.may_administer and user.is_active):
        raise invalid([("role", _("You cannot lock yourself out. Ask another administrator."))])
    return _store(actor, user, password)


@transaction.atomic
def create_first_administrator(user: User, password: str) -> User:
    laboratory = Laboratory.locked()
    if User.objects.exists():
        raise Conflict(_("This installation already has its administrator."))
    user.role = Role.ADMINISTRATOR
    _store(None, user, password)
    # A new laboratory has no program yet that issues without naming the warnings.
    audit.update(user, laboratory, acknowledgement_required=True)
    return user


def _store(actor: User | None, user: User, password: str) -> User:
    if password or not user.pk:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise invalid(("password", message) for message in error.messages) from None
        user.set_password(password)
    user.full_clean()
    user.changed_by = actor
    user.save()
    return user


def remember_stored(instance: Any, update_fields: Any, **_signal: Any) -> None:
    """Keep the stored user for `log_change`, unless only single fields are saved, as at a login."""
    instance._stored = None if update_fields else User.objects.filter(pk=instance.pk).first()


def log_change(instance: Any, created: bool, **_signal: Any) -> None:
    """Write a saved user's changes to the audit trail. A new password shows only as dots."""
    if created:
        audit.created(instance.changed_by, instance)
    elif stored := instance._stored:
        password = {} if stored.password == instance.password else {"password": "•••"}
        after = instance.audited_values() | password
        audit.changed(instance.changed_by, instance, stored.audited_values(), after)


def confirm_password(actor: User, password: str) -> None:
    """Refuse a wrong password, throttled like a login. Call it outside a transaction, so failures count."""
    request = HttpRequest()
    if authenticate(request, username=actor.username, password=password) != actor:
        locked = getattr(request, "axes_locked_out", False)
        raise invalid([("password", lockout_message() if locked else _("This is not your password."))])


def lockout_message() -> str:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    return _("Too many wrong passwords. Try again in %(minutes)s minutes.") % {"minutes": minutes}


@transaction.atomic
def create_token(actor: User, days: int, read_only: bool = False) -> tuple[AuthToken, str]:
    """Create a token and return its record and text. Only a hash is stored, so the text is shown once."""
    record, text = AuthToken.objects.create(actor, timedelta(days=days), READ_ONLY if read_only else "")
    audit.changed(actor, actor, {}, {"token": record.token_key[:8]})
    return record, text


def is_read_only(token: Any) -> bool:
    """Tell whether a token may only read. The prefix that says so is hashed, and cannot be taken off."""
    return isinstance(token, AuthToken) and token.token_key.startswith(READ_ONLY)


@transaction.atomic
def revoke_token(actor: User, token_key: str) -> None:
    if AuthToken.objects.filter(user=actor, token_key=token_key).delete()[0]:
        audit.changed(actor, actor, {"token": token_key[:8]}, {})
