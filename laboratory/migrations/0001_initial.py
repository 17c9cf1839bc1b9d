import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import laboratory.models.users
import laboratory.numbering


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined"),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("technician", "Technician"),
                            ("quality_manager", "Quality manager"),
                            ("read_only", "Read-only"),
                            ("administrator", "Administrator"),
                        ],
                        default="read_only",
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "ordering": ["username"],
            },
            managers=[
                ("objects", laboratory.models.users.Users()),
            ],
        ),
        migrations.CreateModel(
            name="Laboratory",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("address", models.TextField(max_length=500, verbose_name="address")),
                (
                    "country",
                    models.CharField(
                        help_text="ISO 3166, such as DE. The digital certificate needs it.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}\\Z", "Give two capital letters, such as DE."
                            )
                        ],
                        verbose_name="country code",
                    ),
                ),
                ("logo", models.BinaryField(default=b"", verbose_name="logo")),
                (
                    "accreditation_number",
                    models.CharField(
                        blank=True,
                        help_text="Leave it empty if the laboratory is not accredited: certificates then claim nothing.",
                        max_length=60,
                        verbose_name="accreditation number",
                    ),
                ),
                (
                    "accreditation_body",
                    models.CharField(blank=True, max_length=200, verbose_name="accreditation body"),
                ),
                (
                    "number_pattern",
                    models.CharField(
                        default="FL-{year}-{number:4}",
                        help_text="{number:4} counts with four digits. With {year}, {yy} or {month} it starts again each year or month.",
                        max_length=40,
                        validators=[laboratory.numbering.check_pattern],
                        verbose_name="pattern of certificate numbers",
                    ),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="To go on from numbers that were issued before Forcelab.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100000000),
                        ],
                        verbose_name="count of the very first certificate",
                    ),
                ),
                (
                    "four_eyes",
                    models.BooleanField(
                        default=True,
                        help_text="Whoever entered, changed or submitted a calibration cannot issue its certificate.",
                        verbose_name="four eyes",
                    ),
                ),
                (
                    "check_page",
                    models.BooleanField(
                        default=False,
                        help_text="Whoever scans the code learns, without a login, whether the certificate is still valid.",
                        verbose_name="offer the check page",
                    ),
                ),
                (
                    "public_url",
                    models.CharField(
                        blank=True,
                        help_text="It is printed, so choose one that will last.",
                        max_length=100,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\Ahttps?://[A-Za-z0-9.:\\[\\]-]+/?\\Z",
                                "Write it like https://lab.example.org",
                            )
                        ],
                        verbose_name="address of Forcelab for customers",
                    ),
                ),
            ],
            options={
                "verbose_name": "laboratory",
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_laboratory")],
            },
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, verbose_name="time"
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("page", "Page"),
                            ("api", "API"),
                            ("import", "File import"),
                            ("task", "Background job"),
                            ("command", "Command line"),
                        ],
                        max_length=10,
                        verbose_name="through",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[("created", "Created"), ("changed", "Changed"), ("deleted", "Deleted")],
                        max_length=10,
                        verbose_name="action",
                    ),
                ),
                ("kind", models.CharField(max_length=30, verbose_name="record")),
                ("record_id", models.BigIntegerField()),
                ("calibration", models.BigIntegerField(db_index=True, null=True, verbose_name="calibration")),
                ("label", models.TextField()),
                ("changes", models.JSONField(verbose_name="changes")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["kind", "record_id"], name="laboratory__kind_4e1438_idx")],
            },
        ),
        migrations.CreateModel(
            name="IdempotencyKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=255)),
                ("request_digest", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField(default=0)),
                ("body", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("user", "key"), name="one_answer_per_key")],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("progress_pct", models.PositiveSmallIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(fields=["state", "updated_at"], name="laboratory__state_49184f_idx")
                ],
            },
        ),
    ]
