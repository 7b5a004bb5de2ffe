"""Finds the operation and the parameters of an HTTP request by the policy's routes."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import unquote_plus

from . import forms
from .policy import Call, Policy
from .rules import unescape

_URL = re.compile(r"(?:\w+://([^/?#:]*)[^/?#]*)?([^?#]*)\??([^#]*)")
_PART = r"(?ms)^([A-Z]+) (\S+) HTTP/1\.1\r?\n((?:[^\r\n]+\r?\n)*)(.*?)^--"
# An upload's metadata is its first part, and the data that follows may be large.
_METADATA = r"(?s)\s*--.*?\r?\n\r?\n(.*?)\r?\n--"
_METADATA_LIMIT = 1 << 20


class Request:
    __slots__ = ("_headers", "_query", "body", "ends_in_name", "host", "is_unique", "method", "path", "readings", "url")

    def __init__(self, method: str, url: str, headers: Mapping[str, Any] | None, body: Any) -> None:
        self.path: str
        self.host: str
        self.host, self.path, query = _URL.match(url).groups("")  # type: ignore[union-attr]
        self.method, self.host, self.body = method.upper(), self.host.lower(), body
        self._headers, self._query = headers, _read_query(query)
        # The rest is for precedents. is_unique marks a request that must not be one.
        self.url, self.ends_in_name, self.is_unique = url, False, False
        self.readings: list[tuple[str, str | None]] = []

    def value(self, place: str) -> str | None:
        """Reads a header, or "?name" in the query."""
        if place[0] == "?":
            return self._query.get(place)
        text = header(self._headers, place)
        self.readings.append((place, text))
        return text

    def json(self) -> Any:
        """Raises ValueError unless the body is JSON, or empty, or data that is uploaded alone."""
        if isinstance(self.body, (dict, list)):
            return self.body
        if not self.body or self.value("?uploadType") == "media":
            return None
        if self.value("?uploadType") == "multipart":
            metadata = forms.compiled(_METADATA).match(_text(self.body, _METADATA_LIMIT))
            return json.loads(metadata[1] if metadata else "")
        return json.loads(_text(self.body))

    def parts(self) -> list[Request]:
        """Returns the requests in a batch."""
        parts = []
        for method, url, head, body in forms.compiled(_PART).findall(_text(self.body)):
            headers = {name: value.strip() for name, _, value in (line.partition(":") for line in head.splitlines())}
            parts.append(Request(method, url, headers, body.strip()))
            parts[-1].host = parts[-1].host or self.host
        return parts


def header(headers: Mapping[str, Any] | None, name: str) -> str | None:
    """The name is in lower case."""
    if headers is None:
        return None
    # The libraries' own kinds of mapping ignore case, and are slow to list.
    value = None if type(headers) is dict else headers.get(name)
    if value is None:
        spelling = _spellings(tuple(headers)).get(name)
        value = headers[spelling] if spelling else None
    return value if value is None or type(value) is str else _text(value)


# A client's requests mostly have the same headers and the same query.
@functools.lru_cache(maxsize=64)
def _spellings(names: tuple[str, ...]) -> dict[str, str]:
    return {name.lower(): name for name in names}


@functools.lru_cache(maxsize=64)
def _read_query(query: str) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in reversed(query.split("&")))
    return {"?" + name: unquote_plus(value) for name, _, value in pairs}


def _text(value: Any, limit: int | None = None) -> str:
    if isinstance(value, (bytes, bytearray)):
        return value[:limit].decode(errors="replace")
    return value[:limit] if isinstance(value, str) else str(value)


def read(policy: Policy, vendor: str, services: tuple[str, ...], request: Request, path: str) -> Call:
    """Tries the routes of the services, or all of the vendor's if none is named."""
    if vendor == "azure":
        path = unescape(path)
    for route in _candidates(policy, vendor, services, request.method, request.value("?comp")):
        if route.hint in path and (not route.marks or route.is_marked(request)):
            match = route.expression.fullmatch(path)
            if match:
                try:
                    parameters = route.parameters(match.groups(), request)
                except ValueError:
                    return Call(vendor, route.service, route.operation, None)
                request.ends_in_name = route.ends_in_name
                return policy.call(vendor, route.service, route.operation, parameters)
    return Call(vendor, services[0] if services else "unknown", request.method, None)


@functools.lru_cache(maxsize=128)
def _candidates(policy: Policy, vendor: str, services: tuple[str, ...], method: str, comp: str | None) -> list[_Route]:
    """Most of Azure's operations differ by comp, so that mark is dealt with here, once."""
    routes = (_Route(vendor, source) for source in policy.routes.get(vendor, ()) if source["method"] == method)
    comp = (comp or "").lower()
    return [r for r in routes if (not services or r.service in services) and r.marks.pop("?comp", comp) == comp]


def read_batch(vendor: str, service: str, request: Request, read_part: Callable[[Request], Call]) -> Call:
    """A batch needs what each of its parts does."""
    calls = [read_part(part) for part in request.parts()]
    unknown = [call for call in calls if call.needs is None]
    if unknown or not calls:
        return unknown[0] if unknown else Call(vendor, service, "Batch", None)
    return Call(vendor, calls[0].service, calls[0].operation, [need for call in calls for need in call.needs or ()])


class _Route:
    def __init__(self, vendor: str, source: Mapping[str, Any]) -> None:
        self.service, self.operation, self.hint = source["service"], source["operation"], source.get("hint", "")
        self.marks, self.ends_in_name = dict(source.get("marks", ())), source.get("endsInName", False)
        self._path, self._is_azure = source["path"], vendor == "azure"
        self._fields, self._inputs = source.get("fields", ()), source.get("inputs", {}).items()
        self._is_nested = "." in "".join((*self._fields, *source.get("inputs", ())))

    @functools.cached_property
    def expression(self) -> re.Pattern[str]:
        return forms.compiled(self._path, re.DOTALL | re.IGNORECASE if self._is_azure else re.DOTALL)

    def is_marked(self, request: Request) -> bool:
        for place, wanted in self.marks.items():
            value = request.value(place)
            if value is None if wanted == "*" else (value or "").partition(";")[0].lower() != wanted:
                return False
        return True

    def parameters(self, groups: Iterable[str], request: Request) -> dict[str, Any]:
        parameters = dict(zip(self._fields, groups if self._is_azure else map(unescape, groups)))  # noqa: B905
        body = None
        for name, place in self._inputs:
            if place[0] == ".":
                body = request.json() if body is None else body
                value = body if place == "." else body.get(place[1:]) if isinstance(body, dict) else None
            else:
                value = request.value(place)
            if value is not None:
                parameters[name] = value
        if self._is_nested:
            for path in [name for name in parameters if "." in name]:
                _put(parameters, path, parameters[path])
        return parameters


def _put(parameters: dict[str, Any], path: str, value: Any) -> None:
    name, _, rest = path.partition(".")
    if rest:
        # A copy, because the body may be the caller's own.
        parameters[name] = dict(parameters[name]) if isinstance(parameters.get(name), dict) else {}
        _put(parameters[name], rest, value)
    else:
        parameters[name] = value
