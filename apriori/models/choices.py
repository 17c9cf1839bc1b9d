from django.db import models
from django.utils.translation import gettext_lazy as _


class Characteristic(models.TextChoices):
    REPRODUCIBILITY = "reproducibility", _("Reproducibility")
    REPEATABILITY = "repeatability", _("Repeatability")
    HYSTERESIS = "hysteresis", _("Hysteresis")


class LimitKind(models.TextChoices):
    OF_READING = "of_reading", _("Procedure 1: of the reading")
    OF_FULL_SCALE = "of_full_scale", _("Procedure 2: of the top step")
    STEP_BY_STEP = "step_by_step", _("Step by step")


# The symbol of the quantity in which a specimen gives each characteristic.
SYMBOLS = {"reproducibility": "w_rot", "repeatability": "b′", "hysteresis": "ν"}
