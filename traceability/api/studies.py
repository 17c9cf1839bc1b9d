"""These endpoints serve machine studies."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.api_schemas import MachineDocument, MachineResult
from calibrations.api.files import UploadSerializer
from calibrations.api.receiving import file_refused, options_of, uploaded
from calibrations.models.choices import FORCE_UNITS
from laboratory.api.base import IF_MATCH, RecordResource, actor
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import RECORD_FIELDS, RecordSerializer, Strict, validated
from laboratory.errors import StaleVersion
from traceability.models import MachineStudy
from traceability.services import studies
from traceability.tables import TABLES
from worksheets.named_columns import read_named_columns


class MachineStudySerializer(RecordSerializer):
    document = DescribedField(MachineDocument, help_text="Sending it replaces the whole document.")
    result = DescribedField(MachineResult, read_only=True)
    released_by = serializers.CharField(source="released_by.username", read_only=True, allow_null=True)

    class Meta:
        model = MachineStudy
        fields = [
            *RECORD_FIELDS,
            *("machine", "directions", "traceability", "valid_from", "valid_until", "document", "result"),
            *("released_by", "released_at", "release_note"),
        ]


class StudyReleaseSerializer(Strict):
    version = serializers.IntegerField(help_text="The version that was reviewed.")
    note = serializers.CharField(
        max_length=2000, default="", allow_blank=True, help_text="Needed with findings."
    )
    machine_corrects = serializers.BooleanField(
        default=False, help_text="The machine's control applies the study's corrections, so runs must not."
    )


class StudyTableSerializer(UploadSerializer):
    dry_run = discard = None  # type: ignore[assignment]
    table = serializers.ChoiceField(list(TABLES), help_text="The field of the document.")
    force_unit = serializers.ChoiceField(FORCE_UNITS)


class TableRowsSerializer(serializers.Serializer):
    rows = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.CharField())


class MachineStudies(RecordResource):
    """The evidence for a machine's uncertainty. It is evaluated when it is saved."""

    queryset = MachineStudy.objects.select_related("released_by")
    serializer_class = MachineStudySerializer
    filterset_fields = ["machine"]
    save_record = staticmethod(studies.save_study)
    delete_record = staticmethod(studies.delete_study)

    @extend_schema(request=StudyReleaseSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True, right="may_issue")
    def release(self, request: Request, pk: str) -> Response:
        """Freeze it, and make its result the machine's uncertainty from `valid_from` on."""
        study, given = self.get_object(), validated(StudyReleaseSerializer, request)
        if given["version"] != study.version:
            raise StaleVersion(study.version)
        released = studies.release(actor(request), study, given["note"], given["machine_corrects"])
        return Response(self.get_serializer(released).data)

    @extend_schema(request=StudyTableSerializer, responses=TableRowsSerializer)
    @action(["post"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def read_table(self, request: Request) -> Response:
        """Read one of a document's tables from a file. Nothing is stored."""
        given = uploaded(StudyTableSerializer, request)
        file, options = given["file"], options_of(given)
        with file_refused():
            rows, notes = read_named_columns(
                file.read(), file.name, TABLES[given["table"]], given["force_unit"], options
            )
        return Response({"rows": rows, "notes": notes})
