"""These endpoints list, download, correct and withdraw issued certificates."""

from typing import Any

from django.db.models import Prefetch
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.verdict import Verdict
from certificates.api.serializers import CalibrationSerializer
from certificates.filters import CertificateFilter, listed
from certificates.models import Certificate, CertificateFile
from certificates.services import amendment, files
from laboratory.api.base import IgnoreAccept, Resource, actor
from laboratory.api.filters import Query
from laboratory.api.jobs import JobSerializer
from laboratory.api.serializers import ReasonSerializer, validated
from laboratory.downloads import file_response

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
EXACT_FILTERS = ("number", "calibration", "calibration__instrument", "calibration__customer")


class WithdrawalSerializer(serializers.Serializer):
    """Of a certificate or a limit."""

    reason = serializers.CharField()
    by = serializers.CharField(source="by.username")
    at = serializers.DateTimeField()


class CertificateSerializer(serializers.ModelSerializer):
    job = JobSerializer()
    issued_by = serializers.CharField(source="issued_by.username")
    state = serializers.ChoiceField(Certificate.State.choices)
    verdict = serializers.CharField(
        read_only=True, help_text=f"On the instrument as it left: {', '.join(Verdict.values)}."
    )
    verdict_as_found = serializers.CharField(
        read_only=True, help_text="Before an adjustment, or not_assessed if there was none."
    )
    replaced_by = serializers.IntegerField(source="replacement.pk", allow_null=True)
    withdrawal = WithdrawalSerializer(allow_null=True)
    own_work = serializers.BooleanField(
        source="content.issue.own_work", help_text="Issued without four eyes."
    )
    check_url = serializers.CharField(source="content.issue.check_url", help_text="Of its QR code, or empty.")
    budgets = serializers.SerializerMethodField(help_text="The budgets that it states.")
    pdf_sha256 = serializers.SerializerMethodField(help_text="Null until the job is done.")

    class Meta:
        model = Certificate
        fields = [
            "id",
            "number",
            "state",
            "verdict",
            "verdict_as_found",
            "calibration",
            "issued_at",
            "issued_by",
            "own_work",
            "replaces",
            "replaced_by",
            "withdrawal",
            "check_url",
            "job",
            "budgets",
            "pdf_sha256",
        ]

    def get_budgets(self, certificate: Certificate) -> list[int]:
        return [run["budget"] for run in certificate.content["runs"]]

    def get_pdf_sha256(self, certificate: Certificate) -> str | None:
        return next((file.sha256 for file in certificate.files.all() if file.kind == "pdf"), None)


class CertificateQuery(Query, CertificateFilter):
    class Meta(CertificateFilter.Meta):
        fields: Any = {name: ["exact"] for name in EXACT_FILTERS} | {"issued_at": ["gte", "lte"]}


class Certificates(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Issued certificates."""

    queryset = (
        listed()
        .defer(None)
        .prefetch_related("withdrawal__by", Prefetch("files", CertificateFile.objects.defer("content")))
    )
    serializer_class = CertificateSerializer
    filterset_class = CertificateQuery
    search_fields = ["number", "calibration__order_number", "calibration__instrument__serial"]

    @extend_schema(responses=PDF)
    @action(["get"], detail=True, content_negotiation_class=IgnoreAccept)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The stored PDF, the same bytes every time, or 409 while it is not ready."""
        return file_response(*files.certificate_file(self.get_object(), "pdf"))

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, content_negotiation_class=IgnoreAccept)
    def dcc(self, request: Request, pk: str) -> HttpResponse:
        """The Digital Calibration Certificate that is attached to the PDF."""
        return file_response(*files.certificate_file(self.get_object(), "dcc"))

    @extend_schema(request=ReasonSerializer, responses={201: CalibrationSerializer})
    @action(["post"], detail=True)
    def correct(self, request: Request, pk: str) -> Response:
        """Open a copy of its calibration. Once that is issued, its certificate replaces this one."""
        certificate, given = self.get_object(), validated(ReasonSerializer, request)
        copy = amendment.open_correction(actor(request), certificate, given["reason"])
        return Response(CalibrationSerializer(copy).data, 201)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, right="may_issue")
    def withdraw(self, request: Request, pk: str) -> Response:
        """For quality managers. The certificate and its files stay on record."""
        certificate, given = self.get_object(), validated(ReasonSerializer, request)
        amendment.withdraw(actor(request), certificate, given["reason"])
        return Response(CertificateSerializer(self.get_object()).data)
