"""Google's libraries that speak HTTP: Storage, BigQuery, Firebase, the REST transports and the discovery client."""

from __future__ import annotations

import functools
import io
import json
import sys
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from . import later

_JSON = "application/json; charset=UTF-8"


def _denial(method: str, url: str, headers: Any, body: Any) -> bytes:
    """Returns the body of Google's own refusal, from which each library makes its usual error, or nothing."""
    if later.precedents.cover(later.guard.current_policy(), "gcp", method, url, headers):
        return b""
    request = later.routes.Request(method, url, headers, body)
    message = later.google_calls.is_google(request) and later.guard.refusal(
        functools.partial(later.precedents.read_and_keep, later.google_calls.read_request, request)
    )
    if not message:
        return b""
    errors = [{"message": message, "domain": "global", "reason": "forbidden"}]
    return json.dumps(
        {"error": {"code": 403, "message": message, "status": "PERMISSION_DENIED", "errors": errors}}
    ).encode()


def attach_session(module: Any) -> None:
    send = module.AuthorizedSession.request

    @functools.wraps(send)
    def checked(
        self: Any, method: str, url: str, data: Any = None, headers: Any = None, *rest: Any, **more: Any
    ) -> Any:
        target, query = url, more.get("params")
        if query:
            target += ("&" if "?" in url else "?") + (query if isinstance(query, str) else urlencode(query, doseq=True))
        denial = _denial(method, target, headers, data or more.get("json"))
        if not denial:
            return send(self, method, url, data, headers, *rest, **more)
        response = module.requests.Response()
        response.status_code, response.reason, response.url, response.raw = 403, "Forbidden", url, io.BytesIO(denial)
        response.headers["Content-Type"] = _JSON
        response.request = module.requests.Request(method, url).prepare()
        return response

    module.AuthorizedSession.request = checked


def attach_httplib2(module: Any) -> None:
    send = module.AuthorizedHttp.request

    @functools.wraps(send)
    def checked(
        self: Any, uri: str, method: str = "GET", body: Any = None, headers: Any = None, *rest: Any, **more: Any
    ) -> Any:
        denial = _denial(method, uri, headers, body)
        if not denial:
            return send(self, uri, method, body, headers, *rest, **more)
        return module.httplib2.Response({"status": "403", "content-type": _JSON}), denial

    module.AuthorizedHttp.request = checked


def attach_url_signer(module: Any) -> None:
    sign = module.Blob.generate_signed_url

    @functools.wraps(sign)
    def checked(self: Any, *arguments: Any, **options: Any) -> Any:
        method = (arguments[2] if len(arguments) > 2 else options.get("method", "GET")).upper()
        _check_signing(self.bucket.name, self.name, "POST" if method == "RESUMABLE" else method)
        return sign(self, *arguments, **options)

    module.Blob.generate_signed_url = checked


def attach_form_signer(module: Any) -> None:
    sign: Callable[..., Any] = module.Client.generate_signed_post_policy_v4

    @functools.wraps(sign)
    def checked(self: Any, bucket_name: str, blob_name: str, *arguments: Any, **options: Any) -> Any:
        _check_signing(bucket_name, blob_name, "POST")
        return sign(self, bucket_name, blob_name, *arguments, **options)

    module.Client.generate_signed_post_policy_v4 = checked


def _check_signing(bucket: str, name: str, method: str) -> None:
    parameters = {"bucket": bucket, "object": name, "method": method}
    message = later.guard.refusal(lambda policy: policy.call("gcp", "storage", "SignUrl", parameters), True)
    if message:
        raise sys.modules["google.api_core.exceptions"].Forbidden(message)
