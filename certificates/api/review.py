"""These endpoints take a calibration through its review, and make drafts."""

from django.db.models import Prefetch
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.api import calibrations
from certificates.api.certificates import PDF, Certificates, CertificateSerializer
from certificates.api.serializers import CalibrationSerializer
from certificates.models import Certificate, Draft
from certificates.services import files, review
from certificates.services.readiness import readiness
from laboratory.api.base import IF_MATCH, IgnoreAccept, Resource, actor
from laboratory.api.jobs import JobSerializer
from laboratory.api.serializers import ReasonSerializer, Strict, validated
from laboratory.downloads import file_response


class IssueSerializer(Strict):
    version = serializers.IntegerField(help_text="The calibration's version that was reviewed.")
    password = serializers.CharField(trim_whitespace=False, help_text="The quality manager's; it signs.")
    acknowledged = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="The name of every warning in `warnings/`. A laboratory's setting can make it required.",
    )


class WarningSerializer(serializers.Serializer):
    name = serializers.CharField(help_text="For `acknowledged`.")
    run = serializers.IntegerField(source="run.pk")
    code = serializers.CharField(source="finding.code")
    field = serializers.CharField(allow_blank=True, help_text="In the run. Empty for the result as a whole.")
    message = serializers.CharField(source="place.message")
    kept = calibrations.KeptReadingSerializer(allow_null=True, help_text="The reason for keeping a reading.")


class DraftSerializer(serializers.ModelSerializer):
    job = JobSerializer()

    class Meta:
        model = Draft
        fields = ["id", "calibration", "job"]


@extend_schema_view(
    again=extend_schema(responses={201: CalibrationSerializer}),
    counterpart=extend_schema(responses={201: CalibrationSerializer}),
)
class Calibrations(calibrations.Calibrations):
    __doc__ = calibrations.Calibrations.__doc__

    queryset = calibrations.Calibrations.queryset.prefetch_related(
        "reviews__by", "correction", Prefetch("certificates", Certificate.objects.defer("content"))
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

    @extend_schema(request=ReasonSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True, url_path="return", right="may_issue")
    def return_for_rework(self, request: Request, pk: str) -> Response:
        """For quality managers: hand it back with a reason."""
        calibration, given = self.get_object(), validated(ReasonSerializer, request)
        review.return_for_rework(actor(request), calibration, given["reason"])
        return self._state()

    @extend_schema(responses=WarningSerializer(many=True))
    @action(["get"], detail=True, filter_backends=[], pagination_class=None)
    def warnings(self, request: Request, pk: str) -> Response:
        """The warnings of the runs that have a current result. The reviewer accepts each by its name."""
        return Response(WarningSerializer(readiness(self.get_object()).warnings, many=True).data)

    @extend_schema(request=IssueSerializer, responses={201: CertificateSerializer})
    @action(["post"], detail=True, right="may_issue")
    def issue(self, request: Request, pk: str) -> Response:
        """For quality managers: number the certificate. Poll `/certificates/{id}/` until its job is done."""
        calibration, given = self.get_object(), validated(IssueSerializer, request)
        calibration.version = given["version"]
        certificate = review.issue(actor(request), calibration, given["password"], given.get("acknowledged"))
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
        return file_response(*files.draft_file(self.get_object()))
