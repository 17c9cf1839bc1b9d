from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.api.base import Resource, actor
from laboratory.api.jobs import JobSerializer
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import RecordSerializer, validated
from studies.models import MonteCarloCheck
from studies.services.checks import CheckResult, request_check


class MonteCarloCheckSerializer(RecordSerializer):
    job = JobSerializer(read_only=True)
    current = serializers.BooleanField(read_only=True, help_text="False once its study has changed.")
    result = DescribedField(CheckResult | None, read_only=True, help_text="Null until the job is done.")

    class Meta:
        model = MonteCarloCheck
        fields = ["id", "created_at", "study", "budget", "trials", "seed", "job", "current", "result"]


class MonteCarloChecks(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Whether k = 2 holds for a study, or for each step of a budget (JCGM 101). A check changes neither."""

    queryset = MonteCarloCheck.objects.select_related("job", "study")
    serializer_class = MonteCarloCheckSerializer
    filterset_fields = ["study", "budget"]

    @extend_schema(responses={202: MonteCarloCheckSerializer})
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Name a `study` or a `budget`. Poll the check until its job is done."""
        given = validated(MonteCarloCheckSerializer, request)
        check = request_check(actor(request), MonteCarloCheck(**given))
        return Response(MonteCarloCheckSerializer(self.get_queryset().get(pk=check.pk)).data, 202)
