from typing import Any, ClassVar

from django.contrib.auth.models import AbstractUser, UserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models.audit import Audited


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    QUALITY_MANAGER = "quality_manager", _("Quality manager")
    READ_ONLY = "read_only", _("Read-only")
    ADMINISTRATOR = "administrator", _("Administrator")


class Users(UserManager["User"]):
    def create_superuser(self, *args: Any, **fields: Any) -> "User":
        """Create an administrator of the laboratory, for `manage.py createsuperuser`."""
        return self.create_user(*args, role=Role.ADMINISTRATOR, **fields)


class User(AbstractUser, Audited):
    """A user may read everything. What else they may do follows from their role alone."""

    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.READ_ONLY)

    objects: ClassVar[Users] = Users()
    REQUIRED_FIELDS: ClassVar[list[str]] = []
    unaudited = ("password", "last_login", "date_joined", "is_staff", "is_superuser")
    # Set before saving. Django's own commands save users too, so a signal writes their trail.
    changed_by: "User | None" = None

    class Meta:
        verbose_name = _("user")
        ordering = ["username"]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def may_calibrate(self) -> bool:
        return self.role in (Role.TECHNICIAN, Role.QUALITY_MANAGER, Role.ADMINISTRATOR)

    @property
    def may_issue(self) -> bool:
        return self.role == Role.QUALITY_MANAGER

    @property
    def may_keep_equipment(self) -> bool:
        """Tell whether the user may change equipment, whose uncertainty enters every result."""
        return self.role in (Role.QUALITY_MANAGER, Role.ADMINISTRATOR)

    @property
    def may_administer(self) -> bool:
        return self.role == Role.ADMINISTRATOR
