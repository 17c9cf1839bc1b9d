"""This module holds the API actions that send a sinusoidal run's files, read them and take them over."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.api.receiving import sent_form
from calibrations.models import Run, Upload
from calibrations.services import mappings
from laboratory.api.base import IF_MATCH, Resource, actor
from laboratory.api.jobs import JobSerializer
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import Strict, validated
from procedures.sinusoidal.files import uploads
from procedures.sinusoidal.files.units import ACCELERATIONS, SECONDS
from procedures.sinusoidal.readings import SinusoidalReadings
from worksheets import Mapping
from worksheets.numbers import DECIMAL_SIGNS

UPLOAD_ID = OpenApiParameter("upload_id", int, OpenApiParameter.PATH)


def _column(lowest: int = 1, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=lowest, max_value=999, **options)


class ReadingOptionsSerializer(Strict):
    """Columns count from 1. What is left out is recognised by its heading."""

    time = _column(required=False)
    signal = _column(required=False)
    accelerations = serializers.ListField(child=_column(), required=False, max_length=200)
    table = _column(0, required=False, help_text="The table's acceleration; 0 leaves it out.")
    time_unit = serializers.ChoiceField(list(SECONDS), required=False)
    acceleration_unit = serializers.ChoiceField(list(ACCELERATIONS), required=False)
    decimal_sign = serializers.ChoiceField(DECIMAL_SIGNS, required=False, allow_blank=True)
    sheet = serializers.CharField(required=False, max_length=100)
    mapping = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="For a table: a mapping as JSON text, or a saved one's name.",
    )


class ReadAgainSerializer(ReadingOptionsSerializer):
    load = serializers.CharField(required=False, help_text="Another load mass.")
    inverted = serializers.BooleanField(required=False)


class NewUploadsSerializer(ReadingOptionsSerializer):
    files = serializers.ListField(child=serializers.FileField(max_length=255), allow_empty=False)
    holds = serializers.ChoiceField(Upload.Content.choices)
    load = serializers.CharField(help_text="The name of a load mass in the run's method.")
    inverted = serializers.BooleanField(default=False, help_text="It is one of `inverted_loads`.")


class UploadRowSerializer(serializers.Serializer):
    load = serializers.CharField()
    frequency = serializers.CharField()
    signal = serializers.CharField(required=False)
    accelerations = serializers.ListField(child=serializers.CharField(allow_null=True), required=False)
    k_corr = serializers.CharField(required=False)
    ratio = serializers.CharField(required=False)


class UploadRefusalSerializer(serializers.Serializer):
    messages = serializers.ListField(child=serializers.CharField())
    option = serializers.CharField(help_text="The option that settles it, if any.")
    choices = serializers.ListField(child=serializers.CharField())


class UploadOutcomeSerializer(serializers.Serializer):
    rows = UploadRowSerializer(many=True, required=False)
    notes = serializers.ListField(child=serializers.CharField(), required=False)
    warnings = serializers.ListField(child=serializers.CharField(), required=False)
    mapping = DescribedField(Mapping, required=False, help_text="How a table was read, or the proposal.")
    refusal = UploadRefusalSerializer(required=False)


class WaitingUploadSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")
    job = JobSerializer()
    outcome = UploadOutcomeSerializer(allow_null=True, help_text="Null until the job has read the file.")

    class Meta:
        model = Upload
        fields = ["id", "name", "sha256", "holds", "load", "inverted", "options", "job", "outcome"]


class TakeOverSerializer(Strict):
    uploads = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=10**17))
    replace = serializers.BooleanField(default=False, help_text="Let the rows go that these tables hold.")


class TakenOverSerializer(serializers.Serializer):
    version = serializers.IntegerField(help_text="The run's, also sent as the ETag.")
    readings = DescribedField(SinusoidalReadings)


def _with_mapping(run: Run, options: dict[str, Any]) -> dict[str, Any]:
    """Return the options with the mapping that they name or hold as its data."""
    text = options.get("mapping")
    return options | ({"mapping": mappings.given(run.calibration.procedure, text).as_data()} if text else {})


class Uploads(Resource):
    @extend_schema(responses=WaitingUploadSerializer(many=True))
    @action(["get"], detail=True, parser_classes=[MultiPartParser], filter_backends=[], pagination_class=None)
    def uploads(self, request: Request, pk: str) -> Response:
        """A sinusoidal run's files that wait to be taken over, with what was read from each."""
        return Response(WaitingUploadSerializer(uploads.waiting(self.get_object()), many=True).data)

    @extend_schema(request=NewUploadsSerializer, responses={202: WaitingUploadSerializer(many=True)})
    @uploads.mapping.post
    def add_uploads(self, request: Request, pk: str) -> Response:
        """Send files for one load mass. Poll their job, then look at their outcomes."""
        run = self.get_object()
        uploads.require_editable(actor(request), run)
        given = sent_form(NewUploadsSerializer, request, uploads.MAX_UPLOAD_BYTES, uploads.too_many())
        files, target = given.pop("files"), {name: given.pop(name) for name in ("holds", "load", "inverted")}
        held = uploads.hold(actor(request), run, files, Upload(options=_with_mapping(run, given), **target))
        fresh = uploads.waiting(run).filter(pk__in=[each.pk for each in held])
        return Response(WaitingUploadSerializer(fresh, many=True).data, 202)

    @extend_schema(
        request=ReadAgainSerializer, responses={202: WaitingUploadSerializer}, parameters=[UPLOAD_ID]
    )
    @action(["patch"], detail=True, url_path=r"uploads/(?P<upload_id>[0-9]{1,18})")
    def upload(self, request: Request, pk: str, upload_id: str) -> Response:
        """Read the file again with these options."""
        found = uploads.waiting(run := self.get_object()).filter(pk=upload_id)
        upload, options = get_object_or_404(found), validated(ReadAgainSerializer, request)
        upload.load = options.pop("load", upload.load)
        upload.inverted = options.pop("inverted", upload.inverted)
        uploads.read_again(actor(request), run, [upload], _with_mapping(run, options))
        return Response(WaitingUploadSerializer(get_object_or_404(found)).data, 202)

    @extend_schema(responses={204: None}, parameters=[UPLOAD_ID])
    @upload.mapping.delete
    def discard_upload(self, request: Request, pk: str, upload_id: str) -> Response:
        found = get_object_or_404(uploads.waiting(run := self.get_object()), pk=upload_id)
        uploads.discard(actor(request), run, [found.pk])
        return Response(status=204)

    @extend_schema(request=TakeOverSerializer, responses=TakenOverSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True, url_path="uploads/take-over")
    def take_over(self, request: Request, pk: str) -> Response:
        """Add what was read to the run's readings, and keep the files as originals."""
        given = validated(TakeOverSerializer, request)
        run = uploads.take_over(actor(request), self.get_object(), given["uploads"], given["replace"])
        return Response(TakenOverSerializer(run).data)
