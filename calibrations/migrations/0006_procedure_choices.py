from django.db import migrations, models

import calibrations.models.procedures


class Migration(migrations.Migration):
    dependencies = [
        ("calibrations", "0005_warnings_and_rulings"),
    ]

    operations = [
        migrations.AlterField(
            model_name="calibration",
            name="procedure",
            field=models.CharField(
                choices=calibrations.models.procedures.procedure_choices,
                default="dkd-r-3-3",
                max_length=30,
                verbose_name="method",
            ),
        ),
    ]
