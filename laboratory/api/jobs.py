"""This API resource lists background jobs and retries failed ones."""

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from laboratory.api.base import Resource, actor
from laboratory.models import Job
from laboratory.services import jobs


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = ["id", "kind", "state", "progress_pct", "error", "created_at", "updated_at"]
        read_only_fields = fields


class Jobs(Resource, mixins.RetrieveModelMixin, mixins.ListModelMixin):
    """Work in the background. Poll a job until its state is `done` or `failed`."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer
    filterset_fields = ["state", "kind"]

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def retry(self, request: Request, pk: str) -> Response:
        """Queue a failed job again."""
        jobs.retry(actor(request), self.get_object())
        return Response(JobSerializer(self.get_object()).data, 202)
