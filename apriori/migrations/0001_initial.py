import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import laboratory.models.record


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calibrations", "0001_initial"),
        ("certificates", "0001_initial"),
        ("laboratory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="DataSheetValue",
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
                    "characteristic",
                    models.CharField(
                        choices=[
                            ("reproducibility", "Reproducibility"),
                            ("repeatability", "Repeatability"),
                            ("hysteresis", "Hysteresis"),
                        ],
                        max_length=20,
                        verbose_name="characteristic",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("datasheet_2638", "III: data sheet limit, defined as in VDI/VDE/DKD 2638"),
                            ("datasheet_limit", "IV: other data sheet limit"),
                            ("datasheet_typical", "V: typical value from a data sheet"),
                        ],
                        max_length=20,
                        verbose_name="class (Table 10)",
                    ),
                ),
                (
                    "value_pct",
                    laboratory.models.record.NumberField(
                        help_text="Without its factor.",
                        validators=[
                            laboratory.models.record.positive,
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="value in %",
                    ),
                ),
                (
                    "given_as",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("standard_uncertainty", "Standard uncertainty"),
                            ("span", "Span b"),
                            ("legacy_span", "Span b, treated as in the 2007 edition"),
                        ],
                        max_length=20,
                        verbose_name="given as",
                    ),
                ),
                (
                    "refers_to",
                    models.CharField(
                        choices=[("reading", "the reading"), ("nominal_force", "the nominal force")],
                        max_length=20,
                        verbose_name="per cent of",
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
                        verbose_name="holds for",
                    ),
                ),
                (
                    "document",
                    models.CharField(
                        help_text="Its title and edition. It is printed on certificates.",
                        max_length=200,
                        verbose_name="document",
                    ),
                ),
                (
                    "withdrawn",
                    models.BooleanField(
                        default=False,
                        help_text="Runs that are not yet issued must choose again.",
                        verbose_name="no longer valid",
                    ),
                ),
                (
                    "instrument_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="data_sheet_values",
                        to="calibrations.instrumenttype",
                        verbose_name="type",
                    ),
                ),
            ],
            options={
                "verbose_name": "data sheet value",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Limit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "characteristic",
                    models.CharField(
                        choices=[
                            ("reproducibility", "Reproducibility"),
                            ("repeatability", "Repeatability"),
                            ("hysteresis", "Hysteresis"),
                        ],
                        max_length=20,
                        verbose_name="characteristic",
                    ),
                ),
                ("document", models.JSONField(verbose_name="input")),
                ("basis", models.JSONField()),
                ("result", models.JSONField(null=True, verbose_name="result")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("of_reading", "Procedure 1: of the reading"),
                            ("of_full_scale", "Procedure 2: of the top step"),
                            ("step_by_step", "Step by step"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.PositiveIntegerField(null=True, verbose_name="version")),
                ("released_at", models.DateTimeField(null=True, verbose_name="time")),
                ("release_note", models.TextField(blank=True, verbose_name="note")),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="limit", to="laboratory.job"
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="released by",
                    ),
                ),
            ],
            options={
                "verbose_name": "limit",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="LimitWithdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("at", models.DateTimeField(auto_now_add=True)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "limit",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawal",
                        to="apriori.limit",
                        verbose_name="limit",
                    ),
                ),
            ],
            options={
                "verbose_name": "withdrawal of a limit",
            },
        ),
        migrations.CreateModel(
            name="Specimen",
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
                ("serial", models.CharField(max_length=60, verbose_name="serial number")),
                ("batch", models.CharField(blank=True, max_length=60, verbose_name="batch")),
                (
                    "origin",
                    models.CharField(
                        help_text="The certificate or record that the values come from.",
                        max_length=200,
                        verbose_name="origin",
                    ),
                ),
                ("reproducibility_pct", models.JSONField(blank=True, null=True, verbose_name="w_rot in %")),
                ("repeatability_pct", models.JSONField(blank=True, null=True, verbose_name="b′ in %")),
                ("hysteresis_pct", models.JSONField(blank=True, null=True, verbose_name="ν in %")),
                (
                    "resolution",
                    laboratory.models.record.NumberField(
                        blank=True,
                        help_text="In the sample’s unit. Without it, the resolution is not checked.",
                        null=True,
                        validators=[laboratory.models.record.positive],
                        verbose_name="resolution r as a force",
                    ),
                ),
                (
                    "exclusion_reason",
                    models.TextField(
                        blank=True,
                        help_text="With a reason the specimen no longer counts. It stays on the record.",
                        max_length=2000,
                        verbose_name="reason for excluding it",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specimens",
                        to="certificates.certificate",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "excluded_by",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="excluded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "specimen",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Impact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("exceeded", "Limit exceeded"),
                            ("withdrawn", "Certificate no longer valid"),
                        ],
                        max_length=10,
                        verbose_name="cause",
                    ),
                ),
                ("serial", models.CharField(max_length=60, verbose_name="serial number")),
                ("forces", models.JSONField(default=list, verbose_name="force steps")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("acknowledged_at", models.DateTimeField(db_index=True, null=True, verbose_name="time")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "acknowledged_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="answered by",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certificates.certificate",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "limit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="impacts",
                        to="apriori.limit",
                        verbose_name="limit",
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="apriori.specimen",
                        verbose_name="specimen",
                    ),
                ),
            ],
            options={
                "verbose_name": "impact",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="TypeSample",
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
                    "design",
                    models.CharField(blank=True, editable=False, max_length=100, verbose_name="design"),
                ),
                (
                    "nominal_newtons",
                    models.FloatField(default=0, editable=False, verbose_name="nominal force in N"),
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
                ("forces", models.JSONField(blank=True, default=list, verbose_name="force steps")),
                ("note", models.TextField(blank=True, max_length=2000, verbose_name="note")),
                (
                    "instrument_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="samples",
                        to="calibrations.instrumenttype",
                        verbose_name="type",
                    ),
                ),
                (
                    "machine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="samples",
                        to="calibrations.machine",
                        verbose_name="force machine",
                    ),
                ),
            ],
            options={
                "verbose_name": "type sample",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="specimen",
            name="sample",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="specimens",
                to="apriori.typesample",
                verbose_name="type sample",
            ),
        ),
        migrations.AddField(
            model_name="limit",
            name="sample",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="limits",
                to="apriori.typesample",
                verbose_name="type sample",
            ),
        ),
        migrations.AddConstraint(
            model_name="limit",
            constraint=models.UniqueConstraint(
                fields=("sample", "characteristic", "number"), name="one_limit_per_number"
            ),
        ),
    ]
