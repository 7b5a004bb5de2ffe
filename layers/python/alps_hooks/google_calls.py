"""Reads Google's calls: HTTP requests and gRPC messages."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any

from . import routes
from .policy import Call, Policy, fold
from .routes import Request

_DOMAIN = ".googleapis.com"
_VIRTUAL = ".storage" + _DOMAIN
_SPECIAL = ("/upload/", "/resumable/upload/", "/$discovery/")
_WRAPPERS = {"", "upload", "download", "resumable", "batch"}


def is_google(request: Request) -> bool:
    """A client library's requests count wherever they go, as they may to an emulator or a private endpoint."""
    if request.host.endswith(_DOMAIN):
        return True
    client = request.value("x-goog-api-client") or ""
    return "gccl/" in client or "gapic/" in client or "gdcl/" in client


def read_request(request: Request, policy: Policy) -> Call:
    api, services = _address(request, policy) if request.host.endswith(_DOMAIN) else ("", ())
    # An upload was checked when it began, and an API's description is public.
    if request.path.startswith(_SPECIAL) and (request.value("?upload_id") or request.path.startswith("/$")):
        return Call("gcp", api, request.method, [])
    if request.method == "POST" and (request.path + "/").startswith("/batch/"):
        return routes.read_batch("gcp", api, request, lambda part: read_request(part, policy))
    if api and not services:
        return _unless_uncatalogued(Call("gcp", api, request.method, None), (api,), policy)
    path = request.path
    if request.host.endswith(_VIRTUAL):
        path = "/" + request.host.removesuffix(_VIRTUAL) + path
    # The discovery client sends a GET whose URL is too long as a POST.
    if request.method == "POST" and request.value("x-http-method-override") == "GET":
        request = Request("GET", f"?{request.body}", None, None)
    call = routes.read(policy, "gcp", services, request, path)
    return _unless_uncatalogued(call, (api,), policy) if call.needs is None else call


def _unless_uncatalogued(call: Call, apis: Iterable[str], policy: Policy) -> Call:
    if not policy.uncatalogued.isdisjoint((*apis, "*")):
        call.needs = []
    return call


def _address(request: Request, policy: Policy) -> tuple[str, tuple[str, ...]]:
    """Returns the API's name and the services that it has."""
    name = request.host.removesuffix(_DOMAIN)
    if name == "www":
        # Even the last segment may name the API.
        request.is_unique = True
        name = next((step for step in request.path.split("/") if step not in _WRAPPERS), name)
        name = "translate" if name == "language" else name
    return _api_named(name, policy)


@functools.lru_cache(maxsize=64)
def _api_named(name: str, policy: Policy) -> tuple[str, tuple[str, ...]]:
    # The rest is a region, or the name of a private endpoint.
    for label in reversed(re.split(r"[.-]", name)):
        services = policy.hosted("gcp", label)
        if services:
            return label, services
    return name.partition(".")[0].rpartition("-")[2], ()


def read_message(method: str, message: Any, later: bool, policy: Policy) -> Call:
    """The method is a path such as /google.pubsub.v1.Publisher/Publish."""
    api, _, operation = method[1:].partition("/")
    # proto-plus keeps the plain message inside its own.
    call = policy.call("gcp", policy.apis.get(api, api), operation, _Message(getattr(message, "_pb", message)), later)
    if call.needs is not None:
        return call
    return _unless_uncatalogued(call, (prefix + word for word in api.split(".") for prefix in ("", "cloud")), policy)


def deciding_fields(method: str, message: Any, policy: Policy) -> Callable[[Any], Any] | None:
    """Returns what picks from such messages all that their verdicts depend on, if that is a few texts."""
    api, _, name = method[1:].partition("/")
    operation = policy.operation("gcp", policy.apis.get(api, api), name)[1]
    if not operation or not operation.inputs or not hasattr(message, "_pb"):
        return None
    fields = [_field(message._pb.__class__, json_name)[0] for json_name in operation.inputs]
    if all(field and isinstance(getattr(message._pb, field), str) for field in fields):
        return operator.attrgetter(*("_pb." + field for field in fields))
    return None


def _view(value: Any) -> Any:
    return _Message(value) if hasattr(value, "DESCRIPTOR") else value


class _Message:
    """Shows a protocol buffer message to the rules as its JSON would look."""

    __slots__ = ("_message",)

    def __init__(self, message: Any) -> None:
        self._message = message

    def get(self, json_name: str) -> Any:
        name, has_presence, is_repeated = _field(self._message.__class__, json_name)
        if not name:
            return None
        value = getattr(self._message, name)
        if not (self._message.HasField(name) if has_presence else value):
            return None
        if not is_repeated:
            return value if type(value) is str else _view(value)
        return {key: _view(value[key]) for key in value} if hasattr(value, "keys") else [_view(one) for one in value]


@functools.cache
def _field(kind: Any, json_name: str) -> tuple[str, bool, bool]:
    for field in kind.DESCRIPTOR.fields if hasattr(kind, "DESCRIPTOR") else ():
        # Python's libraries put an underscore after a name that is a keyword.
        if fold(field.name) == fold(json_name):
            repeated = field.is_repeated if hasattr(field, "is_repeated") else field.label == field.LABEL_REPEATED
            return field.name, not repeated and bool(field.message_type or field.containing_oneof), repeated
    return "", False, False
