"""The decision. It passes the same vectors as the agent's."""

from __future__ import annotations

import functools
import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from . import forms

LEVELS = ("service", "resource", "action", "entity", "location", "granted")
NO_SERVICE, NO_RESOURCE, NO_ACTION, NO_ENTITY, NO_LOCATION, GRANTED = range(len(LEVELS))

# Stands for * in bound text, where a real asterisk is literal. No variable can hold it.
_WILDCARD = "\0"
_PART = re.compile(r"\\(.)|\$\{([^}]+)\}|\*", re.DOTALL)

# A glob is the text between wildcards.
Glob = Sequence[str]


class Need:
    """One permission that a call needs."""

    __slots__ = ("account", "action", "alternatives", "entity", "region", "resource")

    def __init__(
        self, action: str, resource: str, entity: str, account: str, region: str, alternatives: tuple[str, ...]
    ) -> None:
        self.action, self.resource, self.entity = action, resource, entity
        self.account, self.region, self.alternatives = account, region, alternatives

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__}


class Decider:
    """Allows what any of the allowlists does, with their variables bound to the environment."""

    def __init__(self, allowlists: Iterable[Mapping[str, Any]], environment: Mapping[str, str]) -> None:
        self.unset: list[str] = []
        self._services: dict[str, list[tuple[Glob, str, Glob, Glob, Glob]]] = {}
        for allowlist in allowlists:
            defaults = allowlist.get("defaults", {})
            values = {**defaults, **environment, **allowlist.get("pinned", {})}
            # Some code takes an empty value as it is, and some falls back to the default, so both count.
            fallbacks = {name: default for name, default in defaults.items() if not values[name]}
            for binding in (values, {**values, **fallbacks}) if fallbacks else (values,):
                for permission in allowlist["permissions"] or ():
                    self._add(permission, binding, allowlist.get("forms", {}))
        self.unset = sorted(set(self.unset))
        self._narrow = functools.lru_cache(maxsize=1024)(self._candidates)

    def _add(self, permission: Mapping[str, str], values: Mapping[str, str], spellings: Mapping[str, Any]) -> None:
        key = forms.forms_key(permission["vendor"], permission["action"])
        grants = self._services.setdefault(key, [])
        unset: list[str] = []
        reference, entity, account, region = (
            _bind(permission.get(field, ""), values, unset) for field in ("resource", "entity", "account", "region")
        )
        self.unset += unset
        resource, named_entity, named_account, named_region = forms.parse(spellings.get(key, ()), reference)
        # An empty name would match the calls whose resource is not known.
        if resource and not unset:
            grants.append(
                (
                    resource.split(_WILDCARD),
                    permission["action"],
                    (entity or named_entity).split(_WILDCARD),
                    (account or named_account or _WILDCARD).split(_WILDCARD),
                    (region or named_region or _WILDCARD).split(_WILDCARD),
                )
            )

    def decide(self, vendor: str, need: Need) -> int:
        """Returns the deepest level that any permission reaches."""
        level, candidates = self._narrow(
            vendor, need.action, need.alternatives, need.resource, need.account, need.region
        )
        for matches, reached, _ in candidates:
            if reached > level and matches(need.entity):
                level = reached
        return level

    def open_start(self, vendor: str, need: Need) -> str | None:
        """Returns a start of the need's entity after which anything would be granted too."""
        _, candidates = self._narrow(vendor, need.action, need.alternatives, need.resource, need.account, need.region)
        for matches, reached, glob in candidates:
            if reached == GRANTED and len(glob) == 2 and not glob[1] and matches(need.entity):
                return glob[0]
        return None

    def _candidates(
        self, vendor: str, action: str, alternatives: tuple[str, ...], resource: str, account: str, region: str
    ) -> tuple[int, list[tuple[Callable[[str], bool], int, Glob]]]:
        """Does all but match the entity, which differs most from call to call.

        Returns the level reached without it, and for each entity a test, the level to which it leads, and its glob.
        """
        grants = self._services.get(forms.forms_key(vendor, action))
        if grants is None:
            return NO_SERVICE, []
        grants = [grant for grant in grants if _matches(grant[0], resource)]
        candidates = [
            (_matcher(glob), GRANTED if _admits(accounts, account) and _admits(regions, region) else NO_LOCATION, glob)
            for _, granted, glob, accounts, regions in grants
            if granted == action or granted in alternatives
        ]
        return NO_ENTITY if candidates else NO_ACTION if grants else NO_RESOURCE, candidates


def _bind(pattern: str, values: Mapping[str, str], unset: list[str]) -> str:
    def text(part: re.Match[str]) -> str:
        escaped, variable = part.groups()
        if variable is None:
            return escaped or _WILDCARD
        if _WILDCARD in values.get(variable, _WILDCARD):
            unset.append(variable)
            return ""
        return values[variable]

    return _PART.sub(text, pattern)


def _admits(glob: Glob, value: str) -> bool:
    return not value or _matches(glob, value)


def _matcher(glob: Glob) -> Callable[[str], bool]:
    if len(glob) == 1:
        return glob[0].__eq__
    if len(glob) == 2 and not glob[1]:
        return operator.methodcaller("startswith", glob[0])
    return functools.partial(_matches, glob)


def _matches(glob: Glob, name: str) -> bool:
    """Takes the leftmost place for each piece, which never needs undoing."""
    if len(glob) == 1:
        return name == glob[0]
    if not name.startswith(glob[0]):
        return False
    at = len(glob[0])
    for piece in glob[1:-1]:
        at = name.find(piece, at)
        if at < 0:
            return False
        at += len(piece)
    return name.endswith(glob[-1], at)
