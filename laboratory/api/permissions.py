from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import SAFE_METHODS, IsAuthenticated
from rest_framework.request import Request

from laboratory.errors import require
from laboratory.services.users import is_read_only


class ByRole(IsAuthenticated):
    """Lets every user read and call views that are `open_to_read_only`. All else needs the view's `right`.

    The services check the role again. Here it is checked before any input is looked at.
    """

    message = _("This token may only read.")

    def has_permission(self, request: Request, view: Any) -> bool:
        if not super().has_permission(request, view):
            return False
        if request.method in SAFE_METHODS or getattr(view, "open_to_read_only", False):
            return True
        if hasattr(view, str(request.method).lower()):  # Otherwise the answer is 405.
            require(getattr(request.user, getattr(view, "right", "may_administer")))
        return not is_read_only(request.auth)
