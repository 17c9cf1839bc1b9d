"""A POST that is repeated with its Idempotency-Key gets the first answer, and changes nothing."""

import json
from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder
from rest_framework.views import APIView

from laboratory.errors import Conflict
from laboratory.models import IdempotencyKey

HEADER = "Idempotency-Key"
KEPT_FOR = timedelta(days=30)


class _Repeated(Exception):
    def __init__(self, first: IdempotencyKey) -> None:
        self.first = first


class Idempotent(APIView):
    _claim: IdempotencyKey | None = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.method != "POST" or HEADER not in request.headers:
            return super().dispatch(request, *args, **kwargs)
        # The key commits with the work, so a retry waits for it and then finds both or neither.
        with transaction.atomic():
            response: Any = super().dispatch(request, *args, **kwargs)
            if self._claim and response.status_code < 300:
                self._claim.status = response.status_code
                self._claim.body = json.dumps(response.data, cls=JSONEncoder)
                self._claim.save()
            elif self._claim:
                self._claim.delete()
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method != "POST" or (key := request.headers.get(HEADER)) is None:
            return
        if not (0 < len(key) <= 255 and key.isprintable()):
            raise ParseError(_("An Idempotency-Key has 1 to 255 printable characters."))
        IdempotencyKey.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
        digest = _digest(request)
        claim, fresh = IdempotencyKey.objects.get_or_create(
            user=request.user, key=key, defaults={"request_digest": digest}
        )
        if fresh:
            self._claim = claim
        elif claim.request_digest == digest:
            raise _Repeated(claim)
        else:
            raise Conflict(_("This Idempotency-Key has been used for another request."))

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, _Repeated):
            headers = {"Idempotent-Replayed": "true"}
            return Response(json.loads(exc.first.body), exc.first.status, headers=headers)
        return super().handle_exception(exc)


def _digest(request: Request) -> str:
    """Hash the parsed request, since raw multipart differs each time. A key protects passwords in it."""
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    text = json.dumps([request.get_full_path(), data], sort_keys=True, default=_file_digest)
    return salted_hmac(HEADER, text, algorithm="sha256").hexdigest()


def _file_digest(upload: UploadedFile) -> str:
    digest = sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    upload.seek(0)
    return digest.hexdigest()
