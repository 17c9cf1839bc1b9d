from collections.abc import Mapping
from typing import Any, NamedTuple

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibrations.models.calibration import Calibration, is_issued
from calibrations.models.choices import FORCE_UNITS, Direction
from calibrations.models.equipment import Machine
from calibrations.models.procedures import RUN_PROCEDURES, RunProcedure
from calibrations.readings import reading_at
from forcemath.rulings import LATEST_EDITION
from forcemath.units import MASS_AS_FORCE
from laboratory.models import NumberField, Record, positive


def _figure(label: StrOrPromise, lowest: float, highest: float, **options: Any) -> Any:
    limits = [MinValueValidator(lowest), MaxValueValidator(highest)]
    return NumberField(label, null=True, blank=True, validators=limits, **options)


def _count(label: StrOrPromise) -> Any:
    return models.PositiveSmallIntegerField(label, null=True, blank=True, validators=[MaxValueValidator(100)])


MEANS_FORCE = _("{mass}, which means the force {force}")
# Only some procedures take these fields, and most runs leave them empty.
SPECIAL_FIELDS = ("second_machine", "range_name", "display_unit")
# The set-up that every run has, in the order of its form and of the API.
RUN_FIELDS = [
    *("direction", "stage", "machine", "force_unit", "reading_unit", "resolution"),
    *("mounting_parts", "mounting_position"),
    *SPECIAL_FIELDS,
]
# The triggers of a run's files and budgets use this SQL condition.
RUN_IS_ISSUED = is_issued("(SELECT r.calibration_id FROM calibrations_run r WHERE r.id = {row}.run_id)")


class Stage(models.TextChoices):
    AS_FOUND = "as_found", _("As found")
    AS_LEFT = "as_left", _("As left, after adjustment")


class RunKey(NamedTuple):
    """A key tells a run from the others of its calibration."""

    direction: str
    stage: str
    range_name: str = ""

    @classmethod
    def of(cls, run: Mapping[str, Any]) -> "RunKey":
        """Return the key of a run in a certificate's frozen content."""
        return cls(run.get("direction", ""), run.get("stage", ""), run.get("range_name", ""))

    @property
    def subject(self) -> tuple[str, str]:
        """Return what the run measures, which is the same before and after an adjustment."""
        return self.direction, self.range_name

    @property
    def name(self) -> StrOrPromise:
        name = format_lazy("{} · {}", Direction(self.direction).label, Stage(self.stage).label)
        return format_lazy("{} · {}", self.range_name, name) if self.range_name else name


class Run(Record):
    """A run holds the measurements of a calibration in one direction, before or after an adjustment."""

    calibration = models.ForeignKey(Calibration, models.CASCADE, "runs", verbose_name=_("calibration"))
    direction = models.CharField(_("direction of force"), max_length=12, choices=Direction)
    stage = models.CharField(_("state"), max_length=10, choices=Stage, default=Stage.AS_FOUND)
    machine = models.ForeignKey(
        Machine, models.PROTECT, "runs", null=True, blank=True, verbose_name=_("force machine")
    )
    second_machine = models.ForeignKey(
        Machine,
        models.PROTECT,
        "runs_as_second",
        null=True,
        blank=True,
        verbose_name=_("second force machine"),
        help_text=_("For the upper steps, if one machine cannot make them all."),
    )
    range_name = models.CharField(
        _("measuring range"),
        max_length=40,
        blank=True,
        help_text=_("Only if several ranges are verified, each in a run of its own: 10 kN load cell."),
    )
    force_unit = models.CharField(_("unit of force"), max_length=3, choices=FORCE_UNITS, default="kN")
    reading_unit = models.CharField(_("unit of the readings"), max_length=20, default="mV/V")
    display_unit = models.CharField(
        _("unit on the display"),
        max_length=2,
        blank=True,
        choices=[
            (mass, format_lazy(MEANS_FORCE, mass=mass, force=force)) for mass, force in MASS_AS_FORCE.items()
        ],
        help_text=_("Confirm here that a display in a unit of mass means force."),
    )
    resolution = NumberField(
        _("resolution r"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("The last digit’s step, in the unit of the readings. If it flickers, half its range."),
    )
    mounting_parts = models.CharField(_("force introduction parts"), max_length=300, blank=True)
    mounting_position = models.CharField(
        _("mounting position"),
        max_length=300,
        blank=True,
        help_text=_("Where the cable outlet points at 0°."),
    )

    # Both follow the calibration's procedure, and use the names of its document.
    method = models.JSONField(_("method"), default=dict, blank=True)
    readings = models.JSONField(_("readings"), default=dict, blank=True)

    zero_signal = models.CharField(_("zero signal without mounting parts"), max_length=60, blank=True)
    zero_signal_position = models.CharField(
        _("position for the zero signal"), max_length=100, blank=True, help_text=_("Such as upright.")
    )
    temperature_min = _figure(_("lowest temperature in °C"), -100, 300)
    temperature_max = _figure(_("highest temperature in °C"), -100, 300)
    thermometer_expanded = _figure(_("U of the thermometer in K"), 0, 100)
    temperature_coefficient_pct_per_k = _figure(
        _("temperature coefficient in %/K"), -100, 100, help_text=_("If empty, that of the instrument type.")
    )
    transducer_temperature = _figure(_("transducer’s temperature in °C"), -100, 300)
    air_pressure_hpa = _figure(_("air pressure in hPa"), 300, 2000)
    humidity_pct = _figure(_("relative humidity in %"), 0, 100)
    thermal_equilibrium = models.BooleanField(_("thermal equilibrium"), null=True, blank=True)
    preloads = _count(_("preloads before the first series"))
    preloads_after_rotation = _count(_("preloads in each new position"))
    last_direction_known = models.BooleanField(
        _("the customer named the direction of the last load"),
        default=False,
        help_text=_("Two preloads are then enough for a tension and compression transducer."),
    )
    preload_seconds = _figure(_("time of a preload in s"), 0, 86_400)
    dwell_seconds = _figure(_("wait before a reading in s"), 0, 86_400)
    zero_wait_seconds = _figure(_("wait before the zero in s"), 0, 86_400)

    # By field: a marked reading that someone keeps, with its `name`, `reading`, `reason` and `by`.
    kept_readings = models.JSONField(_("readings kept"), default=dict, blank=True, editable=False)
    # A quality manager's `reason` not to apply the floor that these a priori `records` set, and `by`.
    floor_declined = models.JSONField(_("floor declined"), default=dict, blank=True, editable=False)
    # The edition of the rulings when the run was set up. While it is open, the latest edition applies.
    first_rulings = models.PositiveSmallIntegerField(default=LATEST_EDITION, editable=False)

    # Text typed at the bench that is no valid value, by field. It is kept until someone corrects it.
    unread = models.JSONField(_("unreadable text"), default=dict, blank=True, editable=False)
    # Which browser tab wrote this version, so that a save whose answer was lost can be repeated.
    last_autosave = models.JSONField(default=dict, blank=True, editable=False)

    frozen_when = closed_when = is_issued("{row}.calibration_id")
    unaudited = ("readings", "kept_readings", "first_rulings", "last_autosave")

    class Meta:
        verbose_name = _("run")
        ordering = ["stage", "direction", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["calibration", "direction", "stage", "range_name"], name="one_run_of_each_kind"
            )
        ]

    def __str__(self) -> str:
        return str(self.key.name) if self.direction else ""

    @property
    def key(self) -> RunKey:
        return RunKey(self.direction, self.stage, self.range_name)

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Store the run. The reason for keeping a reading lapses here, however the reading was changed."""
        self.kept_readings = {
            field: kept
            for field, kept in self.kept_readings.items()
            if reading_at(self.readings, field) == kept["reading"]
        }
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("bench", args=[self.pk])

    @property
    def named_as(self) -> object:
        return self.calibration

    def audited_calibration(self) -> int | None:
        return self.calibration_id

    def audited_values(self) -> dict[str, Any]:
        kept = {
            f"kept_readings.{each['name']}": f"{each['reading']}: {each['reason']}"
            for each in self.kept_readings.values()
        }
        return super().audited_values() | self.procedure.named_readings(self.method, self.readings) | kept

    @property
    def moved_to_latest_rulings(self) -> bool:
        """Tell whether this open run was set up under an earlier edition of the rulings."""
        return self.first_rulings < LATEST_EDITION and self.calibration.editable

    @property
    def procedure(self) -> RunProcedure:
        return RUN_PROCEDURES[self.calibration.procedure]

    @property
    def method_label(self) -> str:
        return self.procedure.label(self)

    @property
    def machine_then(self) -> Machine | None:
        """Return the machine with the uncertainty and traceability that held on the day of calibration."""
        return self.machine.as_on(self.calibration.calibrated_on) if self.machine else None

    @property
    def second_machine_then(self) -> Machine | None:
        """Return the second machine, if there is one, as it was on the day of calibration."""
        return self.second_machine.as_on(self.calibration.calibrated_on) if self.second_machine else None

    @property
    def only_machine_id(self) -> int | None:
        """Return the key of the machine that makes all steps, or None if two share them."""
        return None if self.second_machine_id else self.machine_id

    @property
    def takes_apriori(self) -> bool:
        return bool(self.procedure.apriori_needed(self))

    @property
    def cited_records(self) -> list[str]:
        """Return the stored records that the run's a priori values come from."""
        values = self.method.get("apriori", {}).values()
        return sorted({value["record"] for value in values if "record" in value})

    @property
    def capacity(self) -> float:
        """Return the instrument's nominal force in the run's unit."""
        return self.calibration.instrument.type.nominal_in(self.force_unit)

    @property
    def forces(self) -> list[float]:
        return [float(force) for force in self.readings.get("forces", ())]
