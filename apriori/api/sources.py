"""These endpoints serve data sheet values, and rank and choose a run's a priori sources."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apriori.models import Characteristic, DataSheetValue
from apriori.services import data_sheets
from apriori.services.choice import choose, choose_best
from apriori.sources.ranking import ranking
from calibrations.api.calibrations import RunSerializer
from certificates.api import floor
from forcemath.dkd33.apriori import AprioriReproducibility, AprioriValue
from forcemath.planner.prediction import Prediction
from laboratory.api.base import IF_MATCH, RecordResource, actor
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import RECORD_FIELDS, RecordSerializer, Strict, validated


class DataSheetValueSerializer(RecordSerializer):
    record = serializers.CharField(read_only=True, help_text="As a run's a priori value names it.")

    class Meta:
        model = DataSheetValue
        fields = [
            *RECORD_FIELDS,
            "record",
            "instrument_type",
            "characteristic",
            "source",
            "value_pct",
            "given_as",
            "refers_to",
            "directions",
            "document",
            "withdrawn",
        ]


class DataSheetValues(RecordResource):
    """Cases III to V of Table 10, on an instrument type."""

    queryset = DataSheetValue.objects.all()
    serializer_class = DataSheetValueSerializer
    filterset_fields = ["instrument_type", "characteristic"]
    save_record = staticmethod(data_sheets.save_value)
    delete_record = staticmethod(data_sheets.delete_value)


class BasisSerializer(serializers.Serializer):
    quantity = serializers.CharField()
    basis = serializers.CharField(help_text="given, own_calibration, type_sample, same_type or data_sheet.")
    reference = serializers.CharField()
    value = DescribedField(float | list[float])


class CandidateSerializer(serializers.Serializer):
    record = serializers.CharField(source="source.record", help_text="Empty for a value that was typed in.")
    value = DescribedField(AprioriValue | AprioriReproducibility, source="source.value")
    prediction = DescribedField(Prediction | None)
    best = serializers.BooleanField()
    chosen = serializers.BooleanField()
    warnings = serializers.ListField(child=serializers.CharField())


class RefusedSourceSerializer(serializers.Serializer):
    record = serializers.CharField()
    reference = serializers.CharField()
    refusal = serializers.CharField()


class ChoiceSerializer(serializers.Serializer):
    characteristic = serializers.ChoiceField(Characteristic.choices)
    candidates = CandidateSerializer(many=True)
    refused = RefusedSourceSerializer(many=True)


class RankingSerializer(serializers.Serializer):
    choices = ChoiceSerializer(many=True)
    rests_on = BasisSerializer(many=True)


class ChosenSourcesSerializer(Strict):
    reproducibility = serializers.CharField(required=False)
    repeatability = serializers.CharField(required=False)
    hysteresis = serializers.CharField(required=False)


class Runs(floor.Runs):
    __doc__ = floor.Runs.__doc__

    @extend_schema(responses=RankingSerializer)
    @action(["get"], detail=True)
    def sources(self, request: Request, pk: str) -> Response:
        """Every a priori source that applies, with the W that it would give, and why the others do not."""
        return Response(RankingSerializer(ranking(self.get_object())).data)

    @extend_schema(request=ChosenSourcesSerializer, responses=RunSerializer, parameters=[IF_MATCH])
    @sources.mapping.post
    def choose_sources(self, request: Request, pk: str) -> Response:
        """Name a `record` for each characteristic. An empty object takes the best of each."""
        run, chosen = self.get_object(), validated(ChosenSourcesSerializer, request)
        run = choose(actor(request), run, chosen) if chosen else choose_best(actor(request), run)
        return Response(RunSerializer(run).data)
