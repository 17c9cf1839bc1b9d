"""These endpoints serve limits, and the evidence against them."""

from django_filters.rest_framework import BooleanFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apriori.models import Impact, Limit, LimitKind
from apriori.services import impact, limits
from certificates.api.certificates import Certificates, CertificateSerializer, WithdrawalSerializer
from forcemath.type_sample.document import TypeSampleDocument
from forcemath.type_sample.result import TypeSampleResult
from laboratory.api.base import Resource, actor
from laboratory.api.jobs import JobSerializer
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import ReasonSerializer, Strict, validated


class LimitSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="__str__", help_text="As certificates cite it.")
    record = serializers.CharField(help_text="As a run's a priori value names it.")
    state = serializers.ChoiceField(Limit.State.choices)
    released_by = serializers.CharField(source="released_by.username", allow_null=True)
    withdrawal = WithdrawalSerializer(allow_null=True)
    job = JobSerializer()
    document = DescribedField(TypeSampleDocument)
    result = DescribedField(TypeSampleResult | None, help_text="Null until the job is done.")

    class Meta:
        model = Limit
        fields = [
            "id",
            "name",
            "record",
            "sample",
            "characteristic",
            "state",
            "kind",
            "number",
            "created_at",
            "released_by",
            "released_at",
            "release_note",
            "withdrawal",
            "job",
            "document",
            "result",
        ]


class ReleaseSerializer(Strict):
    kind = serializers.ChoiceField(LimitKind.choices)
    note = serializers.CharField(
        max_length=2000, default="", allow_blank=True, help_text="Needed with warnings."
    )


class Limits(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """One that is not released lasts until its sample's limits are derived again."""

    queryset = Limit.objects.select_related("job", "released_by", "withdrawal__by").prefetch_related(
        "sample__limits"
    )
    serializer_class = LimitSerializer
    filterset_fields = ["sample", "characteristic"]

    @extend_schema(request=ReleaseSerializer)
    @action(["post"], detail=True, right="may_issue")
    def release(self, request: Request, pk: str) -> Response:
        """For quality managers. It supersedes the earlier versions, and never changes."""
        limits.release(actor(request), self.get_object(), **validated(ReleaseSerializer, request))
        return self.retrieve(request)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, right="may_issue")
    def withdraw(self, request: Request, pk: str) -> Response:
        """For quality managers. Runs that are not yet issued must choose again."""
        limits.withdraw(actor(request), self.get_object(), **validated(ReasonSerializer, request))
        return self.retrieve(request)

    @extend_schema(responses=CertificateSerializer(many=True))
    @action(["get"], detail=True, filter_backends=[])
    def certificates(self, request: Request, pk: str) -> Response:
        """The certificates that relied on it."""
        relied = Certificates.queryset.filter(pk__in=self.get_object().relied_on_by().values("pk"))
        page = self.paginate_queryset(relied)
        return self.get_paginated_response(CertificateSerializer(page, many=True).data)


class ImpactSerializer(serializers.ModelSerializer):
    message = serializers.CharField(source="__str__")
    forces = DescribedField(list[float], help_text="Where the limit is exceeded.")
    acknowledged_by = serializers.CharField(source="acknowledged_by.username", allow_null=True)

    class Meta:
        model = Impact
        fields = [
            "id",
            "limit",
            "cause",
            "message",
            "serial",
            "certificate",
            "specimen",
            "forces",
            "created_at",
            "acknowledged_by",
            "acknowledged_at",
            "note",
        ]


class ImpactQuery(FilterSet):
    open = BooleanFilter("acknowledged_at", "isnull")

    class Meta:
        model = Impact
        fields = ["limit", "cause"]


class AcknowledgementSerializer(Strict):
    note = serializers.CharField(max_length=2000)


class Impacts(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """A specimen has exceeded a released limit, or lost its certificate."""

    queryset = Impact.objects.select_related("limit", "certificate", "acknowledged_by").defer(
        "certificate__content"
    )
    serializer_class = ImpactSerializer
    filterset_class = ImpactQuery

    @extend_schema(request=AcknowledgementSerializer)
    @action(["post"], detail=True, right="may_issue")
    def acknowledge(self, request: Request, pk: str) -> Response:
        """For quality managers: what was found, and what was done about the certificates."""
        impact.acknowledge(actor(request), self.get_object(), **validated(AcknowledgementSerializer, request))
        return self.retrieve(request)
