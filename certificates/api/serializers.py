"""These serializers add its reviews, certificates and correction to a calibration."""

from typing import Any

from rest_framework import serializers

from calibrations.api import calibrations
from certificates.models import Correction, Review


class ReviewSerializer(serializers.ModelSerializer):
    by = serializers.CharField(source="by.username")

    class Meta:
        model = Review
        fields = ["action", "by", "at", "calibration_version", "reason"]


class CorrectionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Correction
        fields = ["certificate", "reason"]


class CalibrationSerializer(calibrations.CalibrationSerializer):
    reviews = ReviewSerializer(many=True, read_only=True)
    certificates: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)
    correction = CorrectionSerializer(read_only=True, allow_null=True)

    class Meta(calibrations.CalibrationSerializer.Meta):
        fields = [*calibrations.CalibrationSerializer.Meta.fields, "reviews", "certificates", "correction"]
