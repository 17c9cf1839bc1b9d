from django.db import models
from django.utils.translation import gettext_lazy as _

from forcemath.units import NEWTONS

FORCE_UNITS = [(unit, unit) for unit in NEWTONS]


class Direction(models.TextChoices):
    COMPRESSION = "compression", _("Compression")
    TENSION = "tension", _("Tension")


class Directions(models.TextChoices):
    """These are the directions of force that an instrument or a machine's range can be made for."""

    BOTH = "both", _("Tension and compression")
    COMPRESSION = "compression", _("Compression")
    TENSION = "tension", _("Tension")
