"""These endpoints record a quality manager's decision on a run's floor."""

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets import api as budgets
from certificates.services import floor
from laboratory.api.base import IF_MATCH, actor
from laboratory.api.serializers import ReasonSerializer, validated


class Runs(budgets.Runs):
    __doc__ = budgets.Runs.__doc__

    @extend_schema(request=ReasonSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True, url_path="decline-floor", right="may_issue")
    def decline_floor(self, request: Request, pk: str) -> Response:
        """For quality managers: do not raise W to that of the full calibrations. The reason is printed."""
        run, given = self.get_object(), validated(ReasonSerializer, request)
        return Response(self.get_serializer(floor.decline_floor(actor(request), run, given["reason"])).data)

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(["post"], detail=True, url_path="apply-floor", right="may_issue")
    def apply_floor(self, request: Request, pk: str) -> Response:
        """For quality managers: apply a floor again that was declined."""
        return Response(self.get_serializer(floor.apply_floor(actor(request), self.get_object())).data)
