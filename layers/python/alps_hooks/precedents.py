"""Allowed requests. One that differs only in its last segment, a plain name of which the allowlist fixes no more
than the start, needs no reading. The policy says which routes are like that."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .policy import Call, Policy
from .routes import Request, header
from .rules import unescape

_KEPT = 8
_PLAIN = {"gcp": re.compile(r"[\w.~%-]+", re.ASCII).fullmatch, "azure": re.compile(r"[\w.~-]+", re.ASCII).fullmatch}


class _Precedent(NamedTuple):
    vendor: str
    method: str
    folder: str
    query: str
    headers: list[tuple[str, str | None]]
    start: str
    words: frozenset[str]


def cover(policy: Policy | None, vendor: str, method: str, url: str, headers: Mapping[str, Any] | None) -> bool:
    for its_vendor, its_method, folder, query, readings, start, words in policy.precedents if policy else ():
        if url.startswith(folder) and method == its_method and url.endswith(query) and vendor == its_vendor:
            name = url[len(folder) : len(url) - len(query)]
            if _PLAIN[vendor](name) and name.lower() not in words and unescape(name).startswith(start):
                for place, text in readings:
                    if header(headers, place) != text:
                        break
                else:
                    return True
    return False


def read_and_keep(read: Callable[[Request, Policy], Call], request: Request, policy: Policy) -> Call:
    """Reads a request, and keeps it if it is allowed and can be a precedent."""
    request.readings = []
    call = read(request, policy)
    if not request.ends_in_name or request.is_unique or call.needs is None:
        return call
    address, mark, query = request.url.partition("?")
    folder, _, name = address.rpartition("/")
    words = policy.words[call.vendor]
    # A first segment may be more than a name, and a broken escape leaves all of a field undecoded.
    if request.path.rfind("/") < 1 or "%" in folder or "#" in address:
        return call
    if not _PLAIN[call.vendor](name) or name.lower() in words:
        return call
    start = policy.open_start(call, unescape(name))
    if start is not None:
        kept = _Precedent(call.vendor, request.method, folder + "/", mark + query, request.readings[:], start, words)
        policy.precedents = (kept, *policy.precedents[: _KEPT - 1])
    return call
