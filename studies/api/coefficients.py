from laboratory.api.base import RecordResource
from laboratory.api.serializers import RECORD_FIELDS, RecordSerializer
from studies.models import EffectCoefficient
from studies.models.coefficient import COEFFICIENT_FIELDS
from studies.services import coefficients


class EffectCoefficientSerializer(RecordSerializer):
    class Meta:
        model = EffectCoefficient
        fields = [*RECORD_FIELDS, "instrument_type", "effect", *COEFFICIENT_FIELDS]


class EffectCoefficients(RecordResource):
    """How an instrument type responds to the conditions of use. New studies take a copy."""

    queryset = EffectCoefficient.objects.all()
    serializer_class = EffectCoefficientSerializer
    filterset_fields = ["instrument_type", "effect"]
    save_record = staticmethod(coefficients.save_coefficient)
    delete_record = staticmethod(coefficients.delete_coefficient)
