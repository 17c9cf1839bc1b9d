"""This API resource serves the saved mappings."""

from calibrations.models import SavedMapping
from calibrations.services import mappings
from laboratory.api.base import RecordResource
from laboratory.api.schema import DescribedField
from laboratory.api.serializers import RECORD_FIELDS, RecordSerializer
from worksheets.mapping import Mapping


class SavedMappingSerializer(RecordSerializer):
    mapping = DescribedField(Mapping)

    class Meta:
        model = SavedMapping
        fields = [*RECORD_FIELDS, "name", "procedure", "mapping"]


class SavedMappings(RecordResource):
    """How files of one layout are read. A file with a mapping's headings is read by it."""

    queryset = SavedMapping.objects.all()
    serializer_class = SavedMappingSerializer
    filterset_fields = ["name", "procedure"]
    search_fields = SavedMapping.searched
    save_record = staticmethod(mappings.save)
    delete_record = staticmethod(mappings.delete)
