"""These API actions import a run's readings from a file, and serve the imported files."""

from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.api.receiving import file_refused, mass_as_force_field, options_of, uploaded
from calibrations.models import ReadingsFile
from calibrations.services import mappings, readings_files
from calibrations.setup import any_schema
from laboratory.api.base import IF_MATCH, IgnoreAccept, Resource, actor
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import Strict
from laboratory.downloads import file_response
from worksheets.mapping import Mapping
from worksheets.numbers import DECIMAL_SIGNS


class UploadSerializer(Strict):
    file = serializers.FileField(help_text="CSV, TSV, text, XLSX, XLS or ODS. Over 10 MB answers 413.")
    decimal_sign = serializers.ChoiceField(
        DECIMAL_SIGNS, default="", allow_blank=True, help_text="If the file leaves it open."
    )
    sheet = serializers.CharField(default="", allow_blank=True, help_text="If several hold readings.")
    mass_as_force = mass_as_force_field()
    mapping = serializers.CharField(
        default="", allow_blank=True, help_text="What the columns hold, as JSON, or a saved mapping's name."
    )
    leave_empty = serializers.BooleanField(
        default=False, help_text="Leave a missing or damaged reading empty, where the file would be refused."
    )
    dry_run = serializers.BooleanField(default=False, help_text="Answer 200 with what would be stored.")
    discard = serializers.BooleanField(
        default=False, help_text="Let stored readings go that the file has nothing for."
    )


class ReadingsFileSerializer(serializers.ModelSerializer):
    uploaded_by = serializers.CharField(source="uploaded_by.username")
    mapping = DescribedField(Mapping, allow_null=True, help_text="How the file was read, if that is known.")

    class Meta:
        model = ReadingsFile
        fields = ["id", "name", "sha256", "uploaded_by", "imported_at", "mapping"]


class ChangeSerializer(serializers.Serializer):
    field = serializers.CharField(help_text="Its place before the import.")
    old = serializers.CharField()
    new = serializers.CharField(allow_null=True, help_text="Null needs `discard`.")


class SuspectCellSerializer(serializers.Serializer):
    field = serializers.CharField()
    cell = serializers.CharField(allow_null=True, help_text="Its address in the file.")
    message = serializers.CharField()


class ReadingsImportSerializer(serializers.Serializer):
    version = serializers.IntegerField(help_text="The run's, also sent as the ETag.")
    file = ReadingsFileSerializer(allow_null=True, help_text="Null for a dry run.")
    readings = DescribedField(any_schema("readings_schema"))
    forces_before = serializers.ListField(child=serializers.CharField())
    changes = ChangeSerializer(many=True, help_text="Stored readings that are replaced or removed.")
    suspects = SuspectCellSerializer(many=True)
    gaps = SuspectCellSerializer(many=True, help_text="The readings that `leave_empty` left empty.")
    mapping = DescribedField(Mapping, help_text="How the file was read.")
    recognised = serializers.CharField(help_text="The saved mapping whose headings the file has, if any.")
    notes = serializers.ListField(child=serializers.CharField())


class ReadingsFiles(Resource):
    @extend_schema(responses=ReadingsFileSerializer(many=True))
    @action(["get"], detail=True, parser_classes=[MultiPartParser], filter_backends=[])
    def files(self, request: Request, pk: str) -> Response:
        """The files whose readings were taken over."""
        page = self.paginate_queryset(readings_files.originals(self.get_object()))
        return self.get_paginated_response(ReadingsFileSerializer(page, many=True).data)

    @extend_schema(
        request=UploadSerializer,
        responses={200: ReadingsImportSerializer, 201: ReadingsImportSerializer},
        parameters=[IF_MATCH],
    )
    @files.mapping.post
    def import_file(self, request: Request, pk: str) -> Response:
        """Replace the run's force steps and readings by those of a file, and keep the file."""
        user, run, given = actor(request), self.get_object(), uploaded(UploadSerializer, request)
        file = readings_files.unsaved_file(user, run, given["file"].name, given["file"].read())
        mapping = mappings.given(run.calibration.procedure, given["mapping"]) if given["mapping"] else None
        options = replace(options_of(given), mapping=mapping, leave_empty=given["leave_empty"])
        with file_refused():
            proposal = readings_files.read(user, run, file, options)
        if given["dry_run"]:
            readings_files.rehearse(user, proposal)
        else:
            run = readings_files.take_over(user, proposal, file, discard_lost=given["discard"])
        outcome = {
            "version": run.version,
            "file": file if file.pk else None,
            "readings": proposal.run.readings,
            "mapping": proposal.mapping.as_data(),
            **{name: getattr(proposal, name) for name in ("forces_before", "changes", "suspects", "notes")},
            **{name: getattr(proposal, name) for name in ("gaps", "recognised")},
        }
        return Response(ReadingsImportSerializer(outcome).data, 201 if file.pk else 200)

    @extend_schema(
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
        parameters=[OpenApiParameter("file_id", int, OpenApiParameter.PATH)],
    )
    @action(
        ["get"],
        detail=True,
        url_path=r"files/(?P<file_id>[0-9]{1,18})",
        content_negotiation_class=IgnoreAccept,
    )
    def original(self, request: Request, pk: str, file_id: str) -> HttpResponse:
        """The file as it was uploaded."""
        file = get_object_or_404(readings_files.originals(self.get_object()), pk=file_id)
        return file_response(bytes(file.content), "application/octet-stream", file.name)
