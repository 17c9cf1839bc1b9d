"""This API view reads and changes the laboratory's settings."""

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from laboratory.api.base import actor
from laboratory.api.serializers import RecordSerializer, apply_changes
from laboratory.models import Laboratory
from laboratory.models.laboratory import SETTINGS
from laboratory.services.settings import save_laboratory


class LaboratorySerializer(RecordSerializer):
    class Meta:
        model = Laboratory
        fields = SETTINGS


class LaboratoryResource(APIView):
    serializer_class = LaboratorySerializer

    def get(self, request: Request) -> Response:
        """The laboratory, as its certificates name it."""
        return Response(LaboratorySerializer(Laboratory.current()).data)

    def patch(self, request: Request) -> Response:
        """For administrators."""
        change = LaboratorySerializer(Laboratory.current(), data=request.data, partial=True)
        change.is_valid(raise_exception=True)
        save_laboratory(actor(request), apply_changes(change))
        return Response(change.data)
