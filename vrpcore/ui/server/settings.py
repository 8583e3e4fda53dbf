"""The operator's settings: a preset, and an environment variable for each value.

`max_seconds` is read from VRPCORE_MAX_SECONDS, and so on. No visitor can change any of them.
"""

import math
import os
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from vrpcore.io.limits import MAX_FILE_BYTES, MEGABYTE
from vrpcore.model import MAX_CUSTOMERS, InputError, Scenario

_CORES = os.cpu_count() or 1
_DATA = user_data_path("vrpcore")


@dataclass(frozen=True)
class Settings:
    max_seconds: float = 600
    """The longest solve that a visitor may ask for."""
    max_job_seconds: float = 7200
    """When a comparison or sweep of many solves is stopped."""
    max_customers: int = MAX_CUSTOMERS
    max_upload_mb: int = MAX_FILE_BYTES // MEGABYTE
    max_runs: int = 100
    """How many plans a visitor's history keeps."""
    grace_seconds: int = 3600
    """How long a visitor's data is kept after their connection has gone."""
    solves: int = max(_CORES, 2)
    """How many visitors' jobs run at a time."""
    queue: int = 20
    """How many more may wait."""
    sweep_cores: int = _CORES
    data: Path = _DATA
    keep_days: float = 30
    """How long a hosted server keeps a saved day that is not used. With 0, nothing is saved."""
    saved_mb: float = 500
    """The room for all of its visitors' saved days."""
    base_map: str = "carto"
    """One of carto, none, or the address of a MapLibre style."""
    roads: str = ""
    """The address of an OSRM server."""
    scheduler: str = ""
    """The address of a Dask scheduler."""
    maps: tuple[Path, ...] = ()
    """The operator's map files, or folders of them."""
    hosted: bool = False
    """It serves several people, so it takes no visitor's maps, and keeps their work apart."""

    @property
    def list_mb(self) -> int:
        """The largest file other than a map."""
        return min(self.max_upload_mb, MAX_FILE_BYTES // MEGABYTE)

    def map_files(self, *more: Path) -> list[Path]:
        """Those of `maps`, and of any further folders."""
        places = (*self.maps, *filter(Path.is_dir, more))
        return [f for p in places for f in (sorted(p.glob("*.pbf")) if p.is_dir() else [p])]

    def size_problem(self, scenario: Scenario) -> str | None:
        size = len(scenario.customers)
        if size <= self.max_customers:
            return None
        return f"There are {size:,} customers, and this server takes up to {self.max_customers:,}."

    def check_size(self, scenario: Scenario) -> None:
        if problem := self.size_problem(scenario):
            raise InputError(problem)


PRESETS = {
    "laptop": Settings(),
    "small": Settings(
        max_seconds=10,
        max_job_seconds=60,
        max_customers=500,
        max_upload_mb=2,
        max_runs=20,
        grace_seconds=120,
        keep_days=7,
        solves=2,
        queue=30,
        sweep_cores=1,
        hosted=True,
    ),
}


def settings() -> Settings:
    """Raises `InputError` for a variable that cannot be used."""
    name = os.environ.get("VRPCORE_PRESET", "").strip().lower() or "laptop"
    if name not in PRESETS:
        raise InputError(f"VRPCORE_PRESET must be {' or '.join(PRESETS)}, but is '{name}'.")
    given: dict[str, Any] = {}
    for field in fields(Settings):
        variable = f"VRPCORE_{field.name.upper()}"
        if text := os.environ.get(variable, "").strip():
            given[field.name] = _value(variable, text, field.type)
    if "maps" in given:
        given.setdefault("hosted", True)
    return replace(PRESETS[name], **given)


def _value(variable: str, text: str, kind: Any) -> Any:
    if kind is Path:
        return Path(text).expanduser()
    if kind is bool:
        if text not in ("0", "1"):
            raise InputError(f"{variable} must be 0 or 1, but is '{text}'.")
        return text == "1"
    if variable == "VRPCORE_MAPS":
        return tuple(Path(part).expanduser() for part in text.split(os.pathsep) if part)
    if kind in (int, float):
        return _number(variable, text, kind)
    if variable == "VRPCORE_BASE_MAP":
        return _base_map(text)
    return text


def _base_map(text: str) -> str:
    if text.lower() in ("carto", "none"):
        return text.lower()
    if text.startswith(("https://", "http://")):
        return text
    raise InputError(
        f"VRPCORE_BASE_MAP must be carto, none or the address of a map style, but is '{text}'."
    )


def _number(variable: str, text: str, kind: type[float]) -> float:
    try:
        value = kind(text)
    except ValueError:
        value = math.nan
    zero = variable == "VRPCORE_KEEP_DAYS"
    if not (0 < value < 1e9 or (zero and value == 0)):
        what = "a whole number" if kind is int else "a number"
        least = "from 0 up" if zero else "above 0"
        raise InputError(f"{variable} must be {what} {least}, but is '{text}'.")
    return value
