"""These resources show the imports of old workbooks, and each workbook beside Forcelab's result."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from calibrations.setup import any_schema
from imports.history.comparison import Compared
from imports.models import HistoryImport, ImportedFile
from laboratory.api.base import IgnoreAccept, Resource
from laboratory.api.jobs import JobSerializer
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import RECORD_FIELDS
from laboratory.downloads import file_response
from worksheets.mapping import Mapping


class HistoryImportSerializer(serializers.ModelSerializer):
    created_by = serializers.CharField(source="created_by.username")
    places = serializers.DictField(
        child=serializers.CharField(), help_text="Where the sheets hold each thing."
    )
    job = JobSerializer(allow_null=True, help_text="Null until the import is started.")
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="The files, by their outcome.")

    class Meta:
        model = HistoryImport
        fields = [
            *RECORD_FIELDS,
            *("created_by", "procedure", "pattern", "mapping_name"),
            *("places", "tolerance_pct", "job", "counts"),
        ]


class ImportedFileSerializer(serializers.ModelSerializer):
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="What needs a look, or why the file was refused."
    )
    notes = serializers.ListField(child=serializers.CharField(), help_text="How the file was read.")
    mapping = DescribedField(Mapping | None)
    document = DescribedField(any_schema("document_schema") | None)
    result = DescribedField(any_schema("result_schema") | None)
    comparison = DescribedField(list[Compared])

    class Meta:
        model = ImportedFile
        fields = [
            *("id", "batch", "name", "sha256", "outcome", "warnings", "notes", "instrument", "serial"),
            *("calibrated_on", "certificate_number", "direction"),
            *("mapping", "document", "result", "comparison"),
        ]


class HistoryImports(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Folders of old workbooks that were imported as history."""

    queryset = HistoryImport.objects.select_related("job", "created_by")
    serializer_class = HistoryImportSerializer


class ImportedFiles(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Old workbooks, with Forcelab's result beside their own figures. None of them is a certificate."""

    queryset = ImportedFile.objects.all()
    serializer_class = ImportedFileSerializer
    filterset_fields = ["batch", "instrument", "serial", "outcome"]

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, content_negotiation_class=IgnoreAccept)
    def original(self, request: Request, pk: str) -> HttpResponse:
        """The file as it was uploaded."""
        file = self.get_object()
        return file_response(bytes(file.content), "application/octet-stream", file.name)
