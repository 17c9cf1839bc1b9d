from typing import Any

from django.db import migrations, models

from budgets.verdicts import verdicts_of

VERDICTS = [
    ("pass", "Pass"),
    ("classified", "Class met"),
    ("not_assessed", "Not assessed"),
    ("conditional_pass", "Conditional pass"),
    ("partly_classified", "No class at some steps"),
    ("conditional_fail", "Conditional fail"),
    ("no_class", "No class"),
    ("fail", "Fail"),
]


def fill(apps: Any, _schema_editor: Any) -> None:
    """Read each issued certificate's verdicts from its content. `migrate` has dropped the triggers."""
    certificates = apps.get_model("certificates", "Certificate").objects
    for key in list(certificates.values_list("pk", flat=True)):
        one = certificates.filter(pk=key)
        left, found = verdicts_of(one.values_list("content", flat=True).get()["runs"])
        one.update(verdict=left, verdict_as_found=found)


class Migration(migrations.Migration):
    dependencies = [("certificates", "0001_initial")]

    operations = [
        *(
            migrations.AddField(
                "certificate",
                name,
                models.CharField(label, max_length=20, choices=VERDICTS, default="not_assessed"),
            )
            for name, label in (("verdict", "verdict"), ("verdict_as_found", "verdict before adjustment"))
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
