"""These API views create and revoke tokens, and name the user that a request acts as."""

from typing import Any

from django.contrib.auth import authenticate
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from knox.auth import TokenAuthentication
from rest_framework import exceptions, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from laboratory.api.base import actor
from laboratory.api.serializers import Strict, validated
from laboratory.models import User
from laboratory.services import users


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
