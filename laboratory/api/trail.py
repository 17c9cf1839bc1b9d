"""This API resource lists the audit trail."""

from rest_framework import mixins, serializers

from laboratory.api.base import Resource
from laboratory.models import AuditEntry


class AuditChangeSerializer(serializers.Serializer):
    field = serializers.CharField()
    old = serializers.JSONField(help_text="Any value, or null.")
    new = serializers.JSONField(help_text="Any value, or null.")


class AuditEntrySerializer(serializers.ModelSerializer):
    by = serializers.CharField(source="by.username", allow_null=True)
    changes = AuditChangeSerializer(many=True)

    class Meta:
        model = AuditEntry
        fields = [
            *("id", "at", "by", "channel", "action"),
            *("kind", "record_id", "label", "calibration", "changes"),
        ]


class AuditEntries(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Every change to every record, deletions too. Poll with `at__gte` to learn what is new."""

    queryset = AuditEntry.objects.select_related("by")
    serializer_class = AuditEntrySerializer
    filterset_fields = {
        **{name: ["exact"] for name in ("kind", "record_id", "calibration", "action", "channel")},
        "by__username": ["exact"],
        "at": ["gte", "lte"],
    }
