import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import laboratory.models.record


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibrations", "0002_standards_and_procedures"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="MachineStudy",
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
                    "traceability",
                    models.TextField(
                        help_text="Who calibrated the weights or the standards, and the certificates’ numbers. It is printed.",
                        max_length=200,
                        verbose_name="outside certificates",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        validators=[laboratory.models.record.four_digit_year], verbose_name="valid from"
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        validators=[laboratory.models.record.four_digit_year], verbose_name="valid until"
                    ),
                ),
                ("document", models.JSONField(verbose_name="input")),
                ("result", models.JSONField(default=dict, editable=False, verbose_name="result")),
                ("released_at", models.DateTimeField(editable=False, null=True, verbose_name="time")),
                ("release_note", models.TextField(blank=True, editable=False, verbose_name="note")),
                (
                    "contributors",
                    models.ManyToManyField(editable=False, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="machine_studies",
                        to="calibrations.machine",
                        verbose_name="force machine",
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="released by",
                    ),
                ),
            ],
            options={
                "verbose_name": "machine study",
                "ordering": ["-id"],
            },
        ),
    ]
