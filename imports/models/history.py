"""These models hold old workbooks as history. They are no calibrations, so nothing can issue them."""

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.models import Direction, Instrument, Run
from calibrations.models.procedures import procedure_choices
from imports.vocabulary import FIGURES
from laboratory.models import Audited, Job, NumberField, Record, positive


class Outcome(models.TextChoices):
    AGREES = "agrees", _("Agrees")
    DIFFERS = "differs", _("Differs")
    INCOMPLETE = "incomplete", _("Not fully compared")
    REFUSED = "refused", _("Refused")
    WAITING = "waiting", _("Waiting")


class HistoryImport(Record):
    """An import holds a folder of old workbooks of one layout, and says how they are read."""

    class DateOrder(models.TextChoices):
        DAY_FIRST = "day_first", _("3 April")
        MONTH_FIRST = "month_first", _("4 March")

    # Each file keeps its own document, so a pattern that was set up only for this can be deleted afterwards.
    pattern = models.ForeignKey(Run, models.SET_NULL, "+", null=True, verbose_name=_("pattern"))
    procedure = models.CharField(_("method"), max_length=30, choices=procedure_choices)
    mapping_name = models.CharField(_("saved mapping"), max_length=100, blank=True)
    mapping = models.JSONField(_("mapping"), null=True, blank=True)
    # By key of `FACTS` and `FIGURES`: a label or an address, as `imports.history.places` reads them.
    places = models.JSONField(_("places"), default=dict, blank=True)
    tolerance_pct = NumberField(
        _("tolerance in % of each figure"),
        null=True,
        blank=True,
        validators=[positive, MaxValueValidator(100)],
        help_text=_("If empty, a figure must agree to the last digit that its sheet shows."),
    )
    date_order = models.CharField(_("the date 03/04 means"), max_length=12, choices=DateOrder, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("user"))
    job = models.OneToOneField(Job, models.PROTECT, related_name="+", null=True, blank=True)
    # The worker words its notes for the person who asked.
    language = models.CharField(max_length=10, blank=True)
    registered = models.ManyToManyField(Instrument, "+", editable=False)

    unaudited = ("language",)
    digested = ("mapping",)

    class Meta:
        verbose_name = _("import of old workbooks")
        ordering = ["-id"]

    def __str__(self) -> str:
        return _("Import %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("history-import", args=[self.pk])

    @property
    def counts(self) -> dict[str, int]:
        """Return the number of files with each outcome."""
        found = dict(self.files.order_by().values_list("outcome").annotate(models.Count("id")))
        return {outcome: found.get(outcome, 0) for outcome in Outcome.values}


class ImportedFiles(models.Manager["ImportedFile"]):
    def get_queryset(self) -> models.QuerySet["ImportedFile"]:
        return super().get_queryset().defer("content")

    def latest_first(self) -> models.QuerySet["ImportedFile"]:
        """Return the files for a list, without their figures."""
        return self.defer("document", "result", "comparison").order_by("-calibrated_on", "direction")


class ImportedFile(Audited):
    """Holds one old workbook unchanged, with what was read from it and what Forcelab makes of that."""

    batch = models.ForeignKey(HistoryImport, models.CASCADE, "files", verbose_name=_("import"))
    name = models.CharField(_("name"), max_length=255)
    content = models.BinaryField()
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)

    outcome = models.CharField(_("outcome"), max_length=12, choices=Outcome, default=Outcome.WAITING)
    # The warnings say why the file was refused or what needs a look, and the notes how it was read.
    warnings = models.JSONField(default=list)
    notes = models.JSONField(default=list)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "imported_files", null=True, verbose_name=_("instrument")
    )
    serial = models.CharField(_("serial number"), max_length=60, blank=True)
    calibrated_on = models.DateField(_("date of calibration"), null=True)
    certificate_number = models.CharField(_("old certificate number"), max_length=100, blank=True)
    customer = models.CharField(_("customer"), max_length=200, blank=True)
    designation = models.CharField(_("type designation"), max_length=100, blank=True)
    # It is in the result's unit of force.
    nominal_force = NumberField(_("nominal force"), null=True)
    direction = models.CharField(_("direction of force"), max_length=12, choices=Direction, blank=True)
    mapping = models.JSONField(_("mapping"), null=True)
    document = models.JSONField(_("input"), null=True)
    result = models.JSONField(_("result"), null=True)
    # Each entry is an `imports.history.comparison.Compared`.
    comparison = models.JSONField(default=list)

    objects = ImportedFiles()

    unaudited = ("content", "warnings", "notes", "comparison")
    digested = ("mapping", "document", "result")

    class Meta:
        verbose_name = _("imported workbook")
        # Deleting an import loads its files through this manager.
        base_manager_name = "objects"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["sha256", "direction"],
                condition=models.Q(result__isnull=False),
                name="each_workbook_imported_once",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("imported-file", args=[self.pk])

    @property
    def named_as(self) -> object:
        return self.batch

    @property
    def force_unit(self) -> str:
        return str((self.result or {}).get("force_unit", ""))

    @property
    def differing(self) -> int:
        """Return the number of figures that differ."""
        return sum(not each["agrees"] for each in self.comparison)

    @property
    def differing_quantities(self) -> list[str]:
        labels = (str(FIGURES[each["quantity"]].label) for each in self.comparison if not each["agrees"])
        return list(dict.fromkeys(labels))
