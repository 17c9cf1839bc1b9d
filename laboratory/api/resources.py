"""Tokens, the current user, the laboratory and jobs."""

from typing import Any

from django.contrib.auth import authenticate
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from knox.auth import TokenAuthentication
from rest_framework import exceptions, mixins, serializers
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from laboratory.api.base import RecordSerializer, Resource, Strict, actor, changed, validated
from laboratory.models import Job, Laboratory, User
from laboratory.services import jobs, users
from laboratory.services.settings import save_laboratory


class TokenSerializer(Strict):
    username = serializers.CharField(write_only=True)
    password = serializers.CharField(write_only=True, trim_whitespace=False)
    days = serializers.IntegerField(
        write_only=True, min_value=1, max_value=users.MAX_TOKEN_DAYS, default=users.DEFAULT_TOKEN_DAYS
    )
    read_only = serializers.BooleanField(write_only=True, default=False)  # type: ignore[assignment]
    token = serializers.CharField(read_only=True)
    expires_at = serializers.DateTimeField(read_only=True)


class Tokens(APIView):
    authentication_classes = []
    permission_classes = [AllowAny]

    def get_authenticate_header(self, request: Request) -> str:
        return "Token"

    @extend_schema(request=TokenSerializer, responses={201: TokenSerializer})
    def post(self, request: Request) -> Response:
        """Exchange a login for a token, to be sent as `Authorization: Token …`. It has the user's role."""
        given = validated(TokenSerializer, request)
        user = authenticate(request._request, username=given["username"], password=given["password"])
        if not isinstance(user, User):
            raise exceptions.AuthenticationFailed(_("The user name or the password is wrong."))
        record, token = users.create_token(user, given["days"], given["read_only"])
        return Response(TokenSerializer({"token": token, "expires_at": record.expiry}).data, 201)


class CurrentToken(APIView):
    authentication_classes = [TokenAuthentication]
    open_to_read_only = True

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Revoke the token that this request carries."""
        token: Any = request.auth
        users.revoke_token(actor(request), token.token_key)
        return Response(status=204)


class UserSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="__str__")

    class Meta:
        model = User
        fields = ["id", "username", "name", "role"]


class Me(APIView):
    @extend_schema(responses=UserSerializer)
    def get(self, request: Request) -> Response:
        """The user that this request acts as."""
        return Response(UserSerializer(request.user).data)


class LaboratorySerializer(RecordSerializer):
    class Meta:
        model = Laboratory
        fields = [
            "name",
            "address",
            "accreditation_number",
            "accreditation_body",
            "country",
            "number_pattern",
            "first_number",
            "four_eyes",
            "check_page",
            "public_url",
        ]


class LaboratoryResource(APIView):
    serializer_class = LaboratorySerializer

    def get(self, request: Request) -> Response:
        """The laboratory, as its certificates name it."""
        return Response(LaboratorySerializer(Laboratory.current()).data)

    def patch(self, request: Request) -> Response:
        """For administrators."""
        change = LaboratorySerializer(Laboratory.current(), data=request.data, partial=True)
        change.is_valid(raise_exception=True)
        save_laboratory(actor(request), changed(change))
        return Response(change.data)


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
