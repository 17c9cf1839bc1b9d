"""Review, drafts and certificates over REST."""

from typing import Any

from django.db.models import Prefetch
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.api import calibrations
from certificates.models import Certificate, CertificateFile, Draft, Review
from certificates.services import files, review
from laboratory.api.base import IF_MATCH, IgnoreAccept, Resource, Strict, actor, file_response
from laboratory.api.resources import JobSerializer

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class ReviewSerializer(serializers.ModelSerializer):
    by = serializers.CharField(source="by.username")

    class Meta:
        model = Review
        fields = ["action", "by", "at", "calibration_version", "reason"]


class CalibrationSerializer(calibrations.CalibrationSerializer):
    reviews = ReviewSerializer(many=True, read_only=True)
    certificates: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)

    class Meta(calibrations.CalibrationSerializer.Meta):
        fields = [*calibrations.CalibrationSerializer.Meta.fields, "reviews", "certificates"]


class ReturnSerializer(Strict):
    reason = serializers.CharField(max_length=2000)


class IssueSerializer(Strict):
    version = serializers.IntegerField(help_text="The calibration's version that was reviewed.")
    password = serializers.CharField(trim_whitespace=False, help_text="The quality manager's; it signs.")


class DraftSerializer(serializers.ModelSerializer):
    job = JobSerializer()

    class Meta:
        model = Draft
        fields = ["id", "calibration", "job"]


class CertificateSerializer(serializers.ModelSerializer):
    job = JobSerializer()
    issued_by = serializers.CharField(source="issued_by.username")
    budgets = serializers.SerializerMethodField(help_text="The budgets that it states.")
    pdf_sha256 = serializers.SerializerMethodField(help_text="Null until the job is done.")

    class Meta:
        model = Certificate
        fields = ["id", "number", "calibration", "issued_at", "issued_by", "job", "budgets", "pdf_sha256"]

    def get_budgets(self, certificate: Certificate) -> list[int]:
        return [run["budget"] for run in certificate.content["runs"]]

    def get_pdf_sha256(self, certificate: Certificate) -> str | None:
        return next((file.sha256 for file in certificate.files.all() if file.kind == "pdf"), None)


@extend_schema_view(again=extend_schema(responses={201: CalibrationSerializer}))
class Calibrations(calibrations.Calibrations):
    __doc__ = calibrations.Calibrations.__doc__

    queryset = calibrations.Calibrations.queryset.prefetch_related(
        "reviews__by", Prefetch("certificates", Certificate.objects.defer("content"))
    )
    serializer_class = CalibrationSerializer

    def _state(self) -> Response:
        return Response(CalibrationSerializer(self.get_queryset().get(pk=self.kwargs["pk"])).data)

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        """Hand it to review. A refusal lists everything that is still missing."""
        review.submit(actor(request), self.get_object())
        return self._state()

    @extend_schema(request=ReturnSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True, url_path="return")
    def return_for_rework(self, request: Request, pk: str) -> Response:
        """For quality managers: hand it back with a reason."""
        calibration, given = self.get_object(), ReturnSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        review.return_for_rework(actor(request), calibration, given.validated_data["reason"])
        return self._state()

    @extend_schema(request=IssueSerializer, responses={201: CertificateSerializer})
    @action(["post"], detail=True)
    def issue(self, request: Request, pk: str) -> Response:
        """For quality managers: number the certificate. Poll `/certificates/{id}/` until its job is done."""
        calibration, given = self.get_object(), IssueSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        calibration.version = given.validated_data["version"]
        certificate = review.issue(actor(request), calibration, given.validated_data["password"])
        return Response(CertificateSerializer(Certificates.queryset.get(pk=certificate.pk)).data, 201)

    @extend_schema(request=None, responses={202: DraftSerializer})
    @action(["post"], detail=True)
    def draft(self, request: Request, pk: str) -> Response:
        """Ask for a draft PDF. Poll `/drafts/{id}/` until its job is done."""
        draft = files.request_draft(actor(request), self.get_object())
        return Response(DraftSerializer(Drafts.queryset.get(pk=draft.pk)).data, 202)


class Drafts(Resource, mixins.RetrieveModelMixin):
    """A draft lasts until the next one of its calibration, or until the certificate is issued."""

    queryset = Draft.objects.select_related("job")
    serializer_class = DraftSerializer

    @extend_schema(responses=PDF)
    @action(["get"], detail=True, content_negotiation_class=IgnoreAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The draft's PDF, or 409 while it is not ready."""
        pdf, name = files.draft_pdf(self.get_object())
        return file_response(pdf, "application/pdf", name)


class Certificates(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Issued certificates."""

    queryset = Certificate.objects.select_related("job", "issued_by").prefetch_related(
        Prefetch("files", CertificateFile.objects.defer("content"))
    )
    serializer_class = CertificateSerializer
    filterset_fields = {
        **{
            name: ["exact"]
            for name in ("number", "calibration", "calibration__instrument", "calibration__customer")
        },
        "issued_at": ["gte", "lte"],
    }
    search_fields = ["number", "calibration__order_number", "calibration__instrument__serial"]

    @extend_schema(responses=PDF)
    @action(["get"], detail=True, content_negotiation_class=IgnoreAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The stored PDF, the same bytes every time, or 409 while it is not ready."""
        pdf, name = files.certificate_pdf(self.get_object())
        return file_response(pdf, "application/pdf", name)
