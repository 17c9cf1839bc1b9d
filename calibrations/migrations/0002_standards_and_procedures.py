import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import laboratory.models.record


class Migration(migrations.Migration):
    dependencies = [
        ("calibrations", "0001_initial"),
        ("certificates", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="machine",
            name="earlier_states",
            field=models.JSONField(default=list, editable=False),
        ),
        migrations.AddField(
            model_name="machine",
            name="studies",
            field=models.JSONField(default=dict, editable=False, verbose_name="released studies"),
        ),
        migrations.AlterField(
            model_name="calibration",
            name="procedure",
            field=models.CharField(
                choices=[("dkd-r-3-3", "DKD-R 3-3"), ("iso-376", "ISO 376"), ("iso-7500-1", "ISO 7500-1")],
                default="dkd-r-3-3",
                max_length=30,
                verbose_name="method",
            ),
        ),
        migrations.AlterField(
            model_name="instrumenttype",
            name="kind",
            field=models.CharField(
                choices=[
                    ("transducer", "Force transducer"),
                    ("measuring_device", "Force measuring device with indicator"),
                    ("testing_machine", "Materials testing machine"),
                ],
                default="transducer",
                max_length=30,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="machine",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="runs",
                to="calibrations.machine",
                verbose_name="force machine",
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="resolution",
            field=laboratory.models.record.NumberField(
                blank=True,
                help_text="The last digit’s step, in the unit of the readings. If it flickers, half its range.",
                null=True,
                validators=[laboratory.models.record.positive],
                verbose_name="resolution r",
            ),
        ),
        migrations.CreateModel(
            name="ForceStandard",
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
                    "direction",
                    models.CharField(
                        choices=[("compression", "Compression"), ("tension", "Tension")],
                        max_length=12,
                        verbose_name="direction of force",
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
                ("calibration", models.JSONField(blank=True, default=dict, verbose_name="calibration")),
                (
                    "drift_pct",
                    laboratory.models.record.NumberField(
                        blank=True,
                        help_text="A half-width. It is needed without a history; with one, the larger counts.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="estimated drift in %",
                    ),
                ),
                (
                    "history_drift_pct",
                    laboratory.models.record.NumberField(
                        blank=True, editable=False, null=True, verbose_name="drift from its history in %"
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standards",
                        to="certificates.certificate",
                        verbose_name="our certificate",
                    ),
                ),
                (
                    "previous",
                    models.ForeignKey(
                        blank=True,
                        help_text="The drift follows from the two equations.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="later",
                        to="calibrations.forcestandard",
                        verbose_name="its previous calibration",
                    ),
                ),
            ],
            options={
                "verbose_name": "force standard",
                "ordering": ["name", "id"],
                "abstract": False,
            },
        ),
    ]
