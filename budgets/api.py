"""These endpoints evaluate a document without storing it, or a run into a budget."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import forcemath
from budgets import api_schemas, services
from budgets.models import Budget
from calibrations.api import calibrations
from laboratory.api.base import IF_MATCH, Resource, actor
from laboratory.api.jobs import JobSerializer
from laboratory.api.schema import DescribedField, described_body


class Evaluate(APIView):
    open_to_read_only = True

    @extend_schema(
        request=described_body("Document", api_schemas.Document),
        responses=described_body("Result", api_schemas.Result),
    )
    def post(self, request: Request) -> Response:
        """Evaluate one document and store nothing. Any role may do this."""
        return Response(forcemath.evaluate(request.data))


class BudgetSerializer(serializers.ModelSerializer):
    job = JobSerializer()
    document = DescribedField(api_schemas.RunDocument, source="engine_input")
    result = DescribedField(api_schemas.RunResult | None, help_text="Null until the job is done.")
    current = serializers.SerializerMethodField(help_text="False once the run or its equipment has changed.")

    class Meta:
        model = Budget
        fields = ["id", "run", "created_at", "job", "current", "engine_version", "document", "result"]

    def get_current(self, budget: Budget) -> bool:
        return services.is_current(budget)


class Budgets(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Evaluations of runs, each with the document it was computed from."""

    queryset = Budget.objects.select_related(
        "job", "run__machine", "run__calibration__instrument__type", "run__calibration__amplifier"
    ).prefetch_related("run__machine__ranges", "run__budgets")
    serializer_class = BudgetSerializer
    filterset_fields = ["run", "run__calibration"]


class Runs(calibrations.Runs):
    __doc__ = calibrations.Runs.__doc__

    @extend_schema(request=None, responses={202: BudgetSerializer}, parameters=[IF_MATCH])
    @action(["post"], detail=True)
    def evaluate(self, request: Request, pk: Any) -> Response:
        """Ask for the run's budget. Poll `/budgets/{id}/` until its job is done."""
        budget = services.request_budget(actor(request), self.get_object())
        return Response(BudgetSerializer(Budget.objects.get(pk=budget.pk)).data, 202)
