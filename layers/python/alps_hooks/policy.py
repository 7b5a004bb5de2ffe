"""A policy document, from policy.json or from the agent: allowlists, and the catalog's rules for them."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from typing import Any

from . import rules, startup
from .decider import GRANTED, Decider, Need

_SCHEMA = "alps.hooks/v1"

# By the level that failed.
_EXPLANATIONS = (
    "has nothing for this service",
    "does not have this resource",
    "does not have this action on the resource",
    "does not cover this part of the resource",
    "has this resource in another account or region",
)


def fold(name: str) -> str:
    """Drops case and punctuation, in which the SDKs' names differ."""
    return "".join(character for character in name.lower() if character not in "-_ .")


class Call:
    """An SDK call as the catalog sees it. Its needs are None if the policy has no rules for it."""

    __slots__ = ("needs", "operation", "service", "vendor")

    def __init__(self, vendor: str, service: str, operation: str, needs: list[Need] | None) -> None:
        self.vendor, self.service, self.operation, self.needs = vendor, service, operation, needs


class Policy:
    def __init__(self, document: Mapping[str, Any], environment: Mapping[str, str] | None) -> None:
        """There is no environment for the agent's policy, which has its variables bound already."""
        if document["schema"] != _SCHEMA:
            raise ValueError(f"the policy is {document['schema']}, but these hooks read {_SCHEMA}")
        self.tag: str = document.get("tag", "")
        self.audit: bool = document["mode"] == "audit"
        self.services: list[dict[str, Any]] = document["rules"]["services"]
        self._forms = document["rules"]["forms"]
        self._by_name = {(service["vendor"], name): service for service in self.services for name in service["names"]}
        self.apis: dict[str, str] = document["rules"]["apis"]
        self.uncatalogued = frozenset(document["rules"]["uncatalogued"])
        self.routes: dict[str, list[dict[str, Any]]] = document["rules"]["routes"]
        self.words = {vendor: frozenset(words) for vendor, words in document["rules"].get("words", {}).items()}
        self.precedents: tuple[Any, ...] = ()
        self.operation = functools.lru_cache(maxsize=1024)(self._compile)
        self._environment = environment
        self._functions = document["functions"]

    @functools.cached_property
    def _decider(self) -> Decider:
        # A variable that was missing at start-up may have come from a .env file by the first call.
        values = {} if self._environment is None else {**os.environ, **self._environment}
        decider = Decider((function["allowlist"] for function in self._functions), values)
        for name in decider.unset if self._environment is not None else ():
            startup.warn(f"{name} is not set, so the permissions that use it match nothing")
        return decider

    def service(self, vendor: str, name: str) -> dict[str, Any] | None:
        return self._by_name.get((vendor, fold(name)))

    def hosted(self, vendor: str, label: str) -> tuple[str, ...]:
        """Names the services whose hosts have the label."""
        return self._hosts.get((vendor, label), ())

    @functools.cached_property
    def _hosts(self) -> dict[tuple[str, str], tuple[str, ...]]:
        hosts: dict[tuple[str, str], tuple[str, ...]] = {}
        for service in self.services:
            for key in ((service["vendor"], label) for label in service.get("hosts", ())):
                hosts[key] = (*hosts.get(key, ()), service["name"])
        return hosts

    def call(self, vendor: str, service_name: str, operation_name: str, parameters: Any, later: bool = False) -> Call:
        service, operation = self.operation(vendor, service_name, operation_name)
        if operation is None:
            return Call(vendor, service, operation_name, None)
        return Call(vendor, service, operation.name, operation.needs(parameters, later))

    def _compile(self, vendor: str, service_name: str, operation_name: str) -> tuple[str, rules.Operation | None]:
        service = self.service(vendor, service_name)
        if service is None:
            return service_name, None
        source = service["operations"].get(fold(operation_name))
        return service["name"], source and rules.Operation(vendor, source, self._forms)

    def allows_somewhere(self, action: str) -> bool:
        lists = (function["allowlist"]["permissions"] or () for function in self._functions)
        return any(permission["action"] == action for permissions in lists for permission in permissions)

    def objection(self, call: Call) -> str:
        """Says why the call is outside the allowlist, or nothing if it is inside."""
        if call.needs is None:
            return self._denial(f"{call.service}:{call.operation}", "has nothing for this operation")
        for need in call.needs:
            level = self._decider.decide(call.vendor, need)
            if level != GRANTED:
                entity = f" ({need.entity})" if need.entity else ""
                return self._denial(f"{need.action} on {need.resource or '*'}{entity}", _EXPLANATIONS[level])
        return ""

    def open_start(self, call: Call, name: str) -> str | None:
        """Returns what another name must start with to be allowed in this one's place, at the end of each entity."""
        longest = ""
        for need in call.needs or ():
            if need.entity.endswith(name):
                start = self._decider.open_start(call.vendor, need)
                if start is None:
                    return None
                longest = max(longest, start[len(need.entity) - len(name) :], key=len)
            elif self._decider.decide(call.vendor, need) != GRANTED:
                return None
        return longest

    def _denial(self, access: str, explanation: str) -> str:
        names = ", ".join(function["name"] for function in self._functions)
        unset = f" (variables not set: {', '.join(self._decider.unset)})" if self._decider.unset else ""
        return f"ALPS denied {access}: the allowlist of {names} {explanation}{unset}"
