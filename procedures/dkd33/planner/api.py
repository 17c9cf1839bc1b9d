from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apriori.api.sources import BasisSerializer, CandidateSerializer
from calibrations.models import FORCE_UNITS, Amplifier, Direction, Instrument, Machine
from forcemath.planner.expected import Expected
from forcemath.planner.plan import PlannedSequence
from forcemath.planner.timing import Timing
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import Strict, validated
from procedures.dkd33 import labels
from procedures.dkd33.planner.plans import Question, make_plan


class QuestionSerializer(Strict):
    instrument = serializers.PrimaryKeyRelatedField(queryset=Instrument.objects.all())
    target_pct = serializers.FloatField(help_text="W that no step may exceed.")
    machine = serializers.PrimaryKeyRelatedField(queryset=Machine.objects.all())
    amplifier = serializers.PrimaryKeyRelatedField(
        queryset=Amplifier.objects.all(), required=False, allow_null=True
    )
    direction = serializers.ChoiceField(Direction.choices)
    forces = DescribedField(list[float])
    force_unit = serializers.ChoiceField(FORCE_UNITS)
    reading_unit = serializers.CharField(max_length=20)
    resolution = serializers.FloatField()
    model = serializers.ChoiceField(list(labels.MODELS))
    degree = serializers.IntegerField(required=False, allow_null=True)
    evaluation = serializers.ChoiceField(list(labels.EVALUATIONS), required=False, allow_null=True)
    expected = DescribedField(Expected, required=False, help_text="In place of what the records say.")
    timing = DescribedField(Timing, required=False)

    def validate_expected(self, value: object) -> object:
        return serializers.DictField(allow_empty=True).run_validation(value)

    validate_timing = validate_expected


class PlanSerializer(serializers.Serializer):
    cheapest = serializers.CharField(source="plan.cheapest", allow_null=True)
    sequences = DescribedField(list[PlannedSequence], source="plan.sequences")
    timing = DescribedField(Timing, source="plan.timing")
    sources = serializers.DictField(
        child=CandidateSerializer(), help_text="The best one of each characteristic."
    )
    rests_on = BasisSerializer(many=True)


class Planner(APIView):
    open_to_read_only = True

    @extend_schema(request=QuestionSerializer, responses=PlanSerializer)
    def post(self, request: Request) -> Response:
        """The predicted W and machine time of sequences A to D. Nothing is stored, and any role may ask."""
        return Response(PlanSerializer(make_plan(Question(**validated(QuestionSerializer, request)))).data)


urlpatterns = [path("plan/", Planner.as_view())]
