"""What the set-up of every run has. A procedure's form adds its method, by dotted path in the run."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibrations.models import Machine, Run
from calibrations.readings import cells, moves, put, taken
from laboratory.errors import refused_under
from laboratory.forms.base import RecordForm
from laboratory.forms.documents import nested
from laboratory.forms.fields import NumberListField
from laboratory.models.audit import flattened


class RunForm(RecordForm):
    forces = NumberListField(
        label=_("Force steps"), help_text=_("Ascending, without zero: 10; 20; 30; 40; 50")
    )
    discard = forms.BooleanField(label=_("Discard the readings that have no place"), required=False)
    by_row = forms.BooleanField(
        label=_("The steps were mistyped: keep each reading in its row"), required=False
    )

    class Meta:
        model = Run
        fields = [
            "direction",
            "stage",
            "machine",
            "force_unit",
            "reading_unit",
            "resolution",
            "mounting_parts",
            "mounting_position",
            "last_direction_known",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.instance.procedure.required:
            self.fields[name].required = True
        machine: Any = self.fields["machine"]
        fitting = machine.queryset.filter if self.instance.procedure.dynamic else machine.queryset.exclude
        machine.queryset = fitting(kind=Machine.Kind.EXCITER)
        self.initial.update(
            flattened("method", self.instance.method), forces=self.instance.readings.get("forces")
        )
        if not self.holds_readings():
            del self.fields["discard"], self.fields["by_row"]

    def holds_readings(self) -> bool:
        return bool(taken(self.instance.readings))

    def field_for(self, path: str) -> str | None:
        return "forces" if path.startswith("readings") else super().field_for(path)

    def record(self) -> Run:
        run: Run = super().record()
        run.method = self.method(run)
        self.reshape(run)
        return run

    def method(self, run: Run) -> dict[str, Any]:
        return nested(self, "method")

    def reshape(self, run: Run) -> None:
        """Carry the readings over to the new method and steps, and lose none unasked."""
        with refused_under("readings"):
            old, new = (
                run.readings,
                run.procedure.normalised(run.method, {"forces": self.cleaned_data["forces"]}),
            )
        moved = moves(old, new, self.cleaned_data.get("by_row", False)) if old else {}
        unused = run.procedure.unused_cells(run.method, new)
        moved = {field: target for field, target in moved.items() if target not in unused}
        lost = [field for field in taken(old) if field not in moved]
        if lost and not self.cleaned_data.get("discard"):
            message = _("Readings that have no place in this sequence or at these steps: %(count)s.")
            raise ValidationError({"discard": message % {"count": len(lost)}})
        for field, value in cells(old).items():
            if field in moved:
                put(new, moved[field], value)
        renamed = {f"readings.{field}": f"readings.{target}" for field, target in moved.items()}
        run.unread = {
            renamed.get(field, field): text
            for field, text in run.unread.items()
            if field in renamed or not field.startswith("readings.")
        }
        run.readings = new
