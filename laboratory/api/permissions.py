from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import SAFE_METHODS, IsAuthenticated
from rest_framework.request import Request

from laboratory.services.users import is_read_only


class WithinToken(IsAuthenticated):
    """A read-only token may also call what is marked `open_to_read_only`. Roles are the services' job."""

    message = _("This token may only read.")

    def has_permission(self, request: Request, view: Any) -> bool:
        reads = request.method in SAFE_METHODS or getattr(view, "open_to_read_only", False)
        return super().has_permission(request, view) and (reads or not is_read_only(request.auth))
