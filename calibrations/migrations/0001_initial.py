import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import laboratory.models.record


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Amplifier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("name", models.CharField(max_length=200, verbose_name="designation")),
                (
                    "serial",
                    models.CharField(blank=True, max_length=60, verbose_name="serial or inventory number"),
                ),
                (
                    "traceability",
                    models.TextField(
                        help_text="Who calibrated it, and the certificate’s number. It is printed on certificates.",
                        max_length=500,
                        verbose_name="traceability",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.four_digit_year],
                        verbose_name="valid from",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        validators=[laboratory.models.record.four_digit_year], verbose_name="valid until"
                    ),
                ),
                (
                    "indicator_expanded_pct",
                    laboratory.models.record.NumberField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="W of the indicator in %",
                    ),
                ),
                (
                    "adapter_expanded_pct",
                    laboratory.models.record.NumberField(
                        help_text="Both with k = 2. If one figure covers both, enter it once and 0 for the other.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="W of the amplifier in %",
                    ),
                ),
            ],
            options={
                "verbose_name": "amplifier",
                "ordering": ["name", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Customer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="customer number")),
                ("address", models.TextField(max_length=500, verbose_name="address")),
                (
                    "contact",
                    models.CharField(
                        blank=True,
                        help_text="A person, e-mail address or telephone number.",
                        max_length=200,
                        verbose_name="contact",
                    ),
                ),
            ],
            options={
                "verbose_name": "customer",
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="InstrumentType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("manufacturer", models.CharField(max_length=100, verbose_name="manufacturer")),
                ("designation", models.CharField(max_length=100, verbose_name="type designation")),
                (
                    "design",
                    models.CharField(
                        blank=True,
                        help_text="Of the measuring element, such as S-beam.",
                        max_length=100,
                        verbose_name="design",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("transducer", "Force transducer"),
                            ("measuring_device", "Force measuring device with indicator"),
                        ],
                        default="transducer",
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                (
                    "nominal_force",
                    laboratory.models.record.NumberField(
                        validators=[laboratory.models.record.positive], verbose_name="nominal force"
                    ),
                ),
                (
                    "force_unit",
                    models.CharField(
                        choices=[("N", "N"), ("kN", "kN"), ("MN", "MN"), ("kgf", "kgf"), ("lbf", "lbf")],
                        default="kN",
                        max_length=3,
                        verbose_name="unit of force",
                    ),
                ),
                (
                    "directions",
                    models.CharField(
                        choices=[
                            ("both", "Tension and compression"),
                            ("compression", "Compression"),
                            ("tension", "Tension"),
                        ],
                        default="both",
                        max_length=12,
                        verbose_name="made for",
                    ),
                ),
                (
                    "temperature_coefficient_pct_per_k",
                    laboratory.models.record.NumberField(
                        blank=True,
                        help_text="Of the sensitivity. Data sheets often give it per 10 K: divide that by 10.",
                        null=True,
                        verbose_name="temperature coefficient in %/K",
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument type",
                "ordering": ["manufacturer", "designation", "nominal_force", "id"],
            },
        ),
        migrations.CreateModel(
            name="Machine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("name", models.CharField(max_length=200, verbose_name="designation")),
                (
                    "serial",
                    models.CharField(blank=True, max_length=60, verbose_name="serial or inventory number"),
                ),
                (
                    "traceability",
                    models.TextField(
                        help_text="Who calibrated it, and the certificate’s number. It is printed on certificates.",
                        max_length=500,
                        verbose_name="traceability",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.four_digit_year],
                        verbose_name="valid from",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        validators=[laboratory.models.record.four_digit_year], verbose_name="valid until"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("deadweight", "Deadweight"),
                            ("lever", "Lever amplification"),
                            ("hydraulic", "Hydraulic amplification"),
                            ("reference_transducer", "Reference transducer"),
                            ("build_up", "Build-up system"),
                        ],
                        max_length=30,
                        verbose_name="type",
                    ),
                ),
                (
                    "force_unit",
                    models.CharField(
                        choices=[("N", "N"), ("kN", "kN"), ("MN", "MN"), ("kgf", "kgf"), ("lbf", "lbf")],
                        default="kN",
                        max_length=3,
                        verbose_name="unit of force",
                    ),
                ),
            ],
            options={
                "verbose_name": "force machine",
                "ordering": ["name", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                ("serial", models.CharField(db_index=True, max_length=60, verbose_name="serial number")),
                (
                    "asset_number",
                    models.CharField(blank=True, max_length=60, verbose_name="customer’s asset number"),
                ),
                (
                    "reference_standard",
                    models.BooleanField(
                        default=False,
                        help_text="DKD-R 3-3 is not meant for these (section 7.2.3); its results will say so.",
                        verbose_name="used as a transfer or reference standard",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="calibrations.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="calibrations.instrumenttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument",
                "ordering": ["serial", "id"],
            },
        ),
        migrations.CreateModel(
            name="Calibration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "procedure",
                    models.CharField(
                        choices=[("dkd-r-3-3", "DKD-R 3-3")],
                        default="dkd-r-3-3",
                        max_length=30,
                        verbose_name="method",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("issued", "Issued"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("order_number", models.CharField(db_index=True, max_length=60, verbose_name="order number")),
                (
                    "received_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.four_digit_year],
                        verbose_name="received on",
                    ),
                ),
                (
                    "calibrated_on",
                    models.DateField(
                        db_index=True,
                        default=django.utils.timezone.localdate,
                        validators=[laboratory.models.record.four_digit_year],
                        verbose_name="date of calibration",
                    ),
                ),
                (
                    "location",
                    models.CharField(
                        blank=True,
                        help_text="Only if not in the laboratory.",
                        max_length=200,
                        verbose_name="place of calibration",
                    ),
                ),
                (
                    "inspection",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("passed", "Fit for calibration"),
                            ("remarks", "Fit for calibration, with remarks"),
                            ("failed", "Not fit for calibration"),
                        ],
                        help_text="Damage, nameplate, documents; electrical function, sign of the signal, zero signal.",
                        max_length=10,
                        verbose_name="inspection and functional test",
                    ),
                ),
                (
                    "insulation_resistance_megohm",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.positive],
                        verbose_name="insulation resistance in MΩ",
                    ),
                ),
                (
                    "inspection_notes",
                    models.TextField(blank=True, max_length=2000, verbose_name="remarks on the condition"),
                ),
                (
                    "customer_amplifier",
                    models.CharField(
                        blank=True,
                        help_text="Its type and serial number, if it is calibrated with the transducer.",
                        max_length=200,
                        verbose_name="customer’s amplifier or indicator",
                    ),
                ),
                (
                    "amplifier_channel",
                    models.CharField(blank=True, max_length=60, verbose_name="channel or slot"),
                ),
                (
                    "excitation",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("dc", "DC voltage"),
                            ("carrier", "Carrier frequency"),
                            ("other", "Not a strain gauge bridge"),
                        ],
                        max_length=10,
                        verbose_name="excitation",
                    ),
                ),
                (
                    "excitation_volts",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.positive],
                        verbose_name="excitation voltage in V",
                    ),
                ),
                (
                    "carrier_frequency_hz",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[laboratory.models.record.positive],
                        verbose_name="carrier frequency in Hz",
                    ),
                ),
                (
                    "wiring",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(4, "4-wire"), (6, "6-wire")],
                        null=True,
                        verbose_name="connection",
                    ),
                ),
                (
                    "cable_length_m",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cable length in m",
                    ),
                ),
                (
                    "filter",
                    models.CharField(
                        blank=True,
                        help_text="Frequency and characteristic: 0.1 Hz Bessel.",
                        max_length=100,
                        verbose_name="filter",
                    ),
                ),
                (
                    "software",
                    models.CharField(
                        blank=True,
                        help_text="If a computer ran the machine.",
                        max_length=200,
                        verbose_name="control software and version",
                    ),
                ),
                (
                    "certificate_language",
                    models.CharField(
                        choices=[("en", "English"), ("de", "German"), ("de+en", "German and English")],
                        default="en",
                        max_length=5,
                        verbose_name="language of the certificate",
                    ),
                ),
                (
                    "remarks",
                    models.TextField(blank=True, max_length=2000, verbose_name="remarks on the certificate"),
                ),
                (
                    "justification",
                    models.TextField(
                        blank=True,
                        help_text="Needed if a run departs from the guideline. It is printed on the certificate.",
                        max_length=2000,
                        verbose_name="justification of departures",
                    ),
                ),
                (
                    "amplifier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calibrations",
                        to="calibrations.amplifier",
                        verbose_name="laboratory’s amplifier",
                    ),
                ),
                (
                    "contributors",
                    models.ManyToManyField(
                        editable=False, related_name="contributions", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "technician",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="technician",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calibrations",
                        to="calibrations.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calibrations",
                        to="calibrations.instrument",
                        verbose_name="instrument",
                    ),
                ),
            ],
            options={
                "verbose_name": "calibration",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="MachineRange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "directions",
                    models.CharField(
                        choices=[
                            ("both", "Tension and compression"),
                            ("compression", "Compression"),
                            ("tension", "Tension"),
                        ],
                        default="both",
                        max_length=12,
                        verbose_name="direction",
                    ),
                ),
                (
                    "lowest_force",
                    laboratory.models.record.NumberField(
                        validators=[laboratory.models.record.positive], verbose_name="from force"
                    ),
                ),
                (
                    "highest_force",
                    laboratory.models.record.NumberField(
                        validators=[laboratory.models.record.positive], verbose_name="to force"
                    ),
                ),
                (
                    "expanded_pct",
                    laboratory.models.record.NumberField(
                        validators=[
                            laboratory.models.record.positive,
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="W of the force in %",
                    ),
                ),
                (
                    "cmc_pct",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="CMC in %",
                    ),
                ),
                (
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ranges",
                        to="calibrations.machine",
                    ),
                ),
            ],
            options={
                "ordering": ["directions", "lowest_force"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True, db_index=True)),
                (
                    "direction",
                    models.CharField(
                        choices=[("compression", "Compression"), ("tension", "Tension")],
                        max_length=12,
                        verbose_name="direction of force",
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[("as_found", "As found"), ("as_left", "As left, after adjustment")],
                        default="as_found",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "force_unit",
                    models.CharField(
                        choices=[("N", "N"), ("kN", "kN"), ("MN", "MN"), ("kgf", "kgf"), ("lbf", "lbf")],
                        default="kN",
                        max_length=3,
                        verbose_name="unit of force",
                    ),
                ),
                (
                    "reading_unit",
                    models.CharField(default="mV/V", max_length=20, verbose_name="unit of the readings"),
                ),
                (
                    "resolution",
                    laboratory.models.record.NumberField(
                        help_text="The last digit’s step, in the unit of the readings. If it flickers, half its range.",
                        validators=[laboratory.models.record.positive],
                        verbose_name="resolution r",
                    ),
                ),
                (
                    "mounting_parts",
                    models.CharField(blank=True, max_length=300, verbose_name="force introduction parts"),
                ),
                (
                    "mounting_position",
                    models.CharField(
                        blank=True,
                        help_text="Where the cable outlet points at 0°.",
                        max_length=300,
                        verbose_name="mounting position",
                    ),
                ),
                ("method", models.JSONField(blank=True, default=dict, verbose_name="method")),
                ("readings", models.JSONField(blank=True, default=dict, verbose_name="readings")),
                (
                    "zero_signal",
                    models.CharField(
                        blank=True, max_length=60, verbose_name="zero signal without mounting parts"
                    ),
                ),
                (
                    "zero_signal_position",
                    models.CharField(
                        blank=True,
                        help_text="Such as upright.",
                        max_length=100,
                        verbose_name="position for the zero signal",
                    ),
                ),
                (
                    "temperature_min",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-100),
                            django.core.validators.MaxValueValidator(300),
                        ],
                        verbose_name="lowest temperature in °C",
                    ),
                ),
                (
                    "temperature_max",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-100),
                            django.core.validators.MaxValueValidator(300),
                        ],
                        verbose_name="highest temperature in °C",
                    ),
                ),
                (
                    "thermometer_expanded",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="U of the thermometer in K",
                    ),
                ),
                (
                    "temperature_coefficient_pct_per_k",
                    laboratory.models.record.NumberField(
                        blank=True,
                        help_text="If empty, that of the instrument type.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-100),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="temperature coefficient in %/K",
                    ),
                ),
                (
                    "transducer_temperature",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-100),
                            django.core.validators.MaxValueValidator(300),
                        ],
                        verbose_name="transducer’s temperature in °C",
                    ),
                ),
                (
                    "air_pressure_hpa",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(300),
                            django.core.validators.MaxValueValidator(2000),
                        ],
                        verbose_name="air pressure in hPa",
                    ),
                ),
                (
                    "humidity_pct",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="relative humidity in %",
                    ),
                ),
                (
                    "thermal_equilibrium",
                    models.BooleanField(blank=True, null=True, verbose_name="thermal equilibrium"),
                ),
                (
                    "preloads",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="preloads before the first series",
                    ),
                ),
                (
                    "preloads_after_rotation",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="preloads in each new position",
                    ),
                ),
                (
                    "last_direction_known",
                    models.BooleanField(
                        default=False,
                        help_text="Two preloads are then enough for a tension and compression transducer.",
                        verbose_name="the customer named the direction of the last load",
                    ),
                ),
                (
                    "preload_seconds",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(86400),
                        ],
                        verbose_name="time of a preload in s",
                    ),
                ),
                (
                    "dwell_seconds",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(86400),
                        ],
                        verbose_name="wait before a reading in s",
                    ),
                ),
                (
                    "zero_wait_seconds",
                    laboratory.models.record.NumberField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(86400),
                        ],
                        verbose_name="wait before the zero in s",
                    ),
                ),
                (
                    "unread",
                    models.JSONField(
                        blank=True, default=dict, editable=False, verbose_name="unreadable text"
                    ),
                ),
                ("last_autosave", models.JSONField(blank=True, default=dict, editable=False)),
                (
                    "calibration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="calibrations.calibration",
                        verbose_name="calibration",
                    ),
                ),
                (
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="runs",
                        to="calibrations.machine",
                        verbose_name="force machine",
                    ),
                ),
            ],
            options={
                "verbose_name": "run",
                "ordering": ["stage", "direction"],
            },
        ),
        migrations.CreateModel(
            name="ReadingsFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="name")),
                ("content", models.BinaryField()),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("uploaded_at", models.DateTimeField(auto_now_add=True)),
                ("imported_at", models.DateTimeField(null=True)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="calibrations.run",
                        verbose_name="run",
                    ),
                ),
            ],
            options={
                "verbose_name": "readings file",
                "ordering": ["id"],
            },
        ),
        migrations.AddIndex(
            model_name="calibration",
            index=models.Index(fields=["status", "-id"], name="calibration_status_ef6c42_idx"),
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(fields=("type", "serial"), name="one_instrument_per_serial"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                fields=("calibration", "direction", "stage"), name="one_run_of_each_kind"
            ),
        ),
    ]
