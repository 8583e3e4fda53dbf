"""The operator's settings, each read from an environment variable."""

import math
import os
from dataclasses import dataclass

from vrpcore.model import InputError


@dataclass(frozen=True)
class Settings:
    base_map: str
    """VRPCORE_BASE_MAP: "carto", "none", or the address of a MapLibre style."""
    max_seconds: float
    """VRPCORE_MAX_SECONDS: the longest solve that a visitor may ask for."""
    max_customers: int = 10_000
    max_runs: int = 100


def settings() -> Settings:
    return Settings(base_map=_base_map(), max_seconds=_positive("VRPCORE_MAX_SECONDS", 300))


def _base_map() -> str:
    value = os.environ.get("VRPCORE_BASE_MAP", "").strip() or "carto"
    if value.lower() in ("carto", "none"):
        return value.lower()
    if value.startswith(("https://", "http://")):
        return value
    raise InputError(
        f"VRPCORE_BASE_MAP must be carto, none or the address of a map style, but is '{value}'."
    )


def _positive(name: str, default: float) -> float:
    text = os.environ.get(name, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be a number above 0, but is '{text}'.")
    return value
