"""From keyword arguments to the library's options."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from . import _native

_Settings = tuple[tuple[str, int], ...]


def options(
    dialect: str,
    switches: Mapping[str, bool] | None,
    limits: Mapping[str, int] | None,
    labels: str = "all",
    width: int = 0,
) -> _native.Options:
    return _made(
        dialect,
        tuple(switches.items()) if switches else (),
        tuple(limits.items()) if limits else (),
        labels,
        width,
    )


@lru_cache(maxsize=64)
def _made(
    dialect: str, switches: _Settings, limits: _Settings, labels: str, width: int
) -> _native.Options:
    if labels not in ("all", "cycles", "none"):
        raise ValueError(f"labels must be 'all', 'cycles' or 'none', not {labels!r}")
    return _native.new_options(
        dialect,
        tuple((_constant("switch", name), bool(on)) for name, on in switches),
        tuple((_constant("limit", name), value) for name, value in limits),
        _constant("labels", labels),
        width,
    )


def _constant(family: str, name: str) -> int:
    """The switch `fold-case` is SS_SWITCH_FOLD_CASE, and so on."""
    try:
        return _native.CONSTANTS[f"SS_{family}_{name}".upper().replace("-", "_")]
    except KeyError:
        raise LookupError(f"unknown {family} {name!r}") from None
