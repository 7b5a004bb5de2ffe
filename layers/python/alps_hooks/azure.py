"""Azure's libraries that speak HTTP, all of which send through azure-core's pipeline, and Storage's signatures."""

from __future__ import annotations

import functools
import sys
from typing import Any

from . import later


class _Refused(Exception):  # noqa: N818
    """Carries a refusal out of the pipeline, whose policies would retry an error of Azure's own."""


def attach_pipeline(module: Any) -> None:
    # Only the last step has the request as it will be sent.
    send, run = module._TransportRunner.send, module.Pipeline.run

    @functools.wraps(send)
    def checked_send(self: Any, request: Any) -> Any:
        _check(request.http_request)
        return send(self, request)

    @functools.wraps(run)
    def checked_run(self: Any, request: Any, **options: Any) -> Any:
        try:
            return run(self, request, **options)
        except _Refused as refused:
            raise refused.args[0] from None

    module._TransportRunner.send, module.Pipeline.run = checked_send, checked_run


def attach_async_pipeline(module: Any) -> None:
    send, run = module._AsyncTransportRunner.send, module.AsyncPipeline.run

    @functools.wraps(send)
    async def checked_send(self: Any, request: Any) -> Any:
        _check(request.http_request)
        return await send(self, request)

    @functools.wraps(run)
    async def checked_run(self: Any, request: Any, **options: Any) -> Any:
        try:
            return await run(self, request, **options)
        except _Refused as refused:
            raise refused.args[0] from None

    module._AsyncTransportRunner.send, module.AsyncPipeline.run = checked_send, checked_run


def _check(sent: Any) -> None:
    if later.precedents.cover(later.guard.current_policy(), "azure", sent.method, sent.url, sent.headers):
        return
    # azure-core has two kinds of request.
    request = later.routes.Request(
        sent.method, sent.url, sent.headers, getattr(sent, "data", None) or getattr(sent, "content", None)
    )
    read = functools.partial(later.precedents.read_and_keep, later.azure_calls.read_request, request)
    message = later.guard.refusal(read)
    if message:
        raise _Refused(_forbidden(message, request.value("user-agent") or ""))


def _forbidden(message: str, client: str) -> Exception:
    error: Any
    if "azsdk-python-cosmos" in client:
        error = sys.modules["azure.cosmos.exceptions"].CosmosHttpResponseError(status_code=403, message=message)
    else:
        error = sys.modules["azure.core.exceptions"].HttpResponseError(message=message)
        error.status_code, error.reason = 403, "Forbidden"
        error.error_code = "Forbidden" if "keyvault" in client else "AuthorizationPermissionMismatch"
    refusal: Exception = error
    return refusal


def attach_signer(module: Any) -> None:
    sign = module.sign_string

    @functools.wraps(sign)
    def checked(key: Any, text: Any, *rest: Any, **more: Any) -> Any:
        signed = later.azure_calls.delegation(text)
        message = signed and later.guard.refusal(functools.partial(later.azure_calls.read_delegation, signed), True)
        if message:
            raise _forbidden(message, "")
        return sign(key, text, *rest, **more)

    module.sign_string = checked
