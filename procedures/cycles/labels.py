"""This module holds the terms that the forms of DKD-R 3-3 and ISO 376 share."""

from django.utils.translation import gettext_lazy as _

DEGREES = [("", _("None")), (1, _("1: straight line")), (2, _("2: quadratic")), (3, _("3: cubic"))]
