"""The one way in: recognise a file from its content, and read it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path, PurePath
from typing import Any

from vrpcore.io.benchmarks import read_benchmark
from vrpcore.io.benchmarks.speeds import is_speeds, read_speeds
from vrpcore.io.documents import load_json, looks_like_json
from vrpcore.io.limits import MAX_FILE_BYTES, check_file_size
from vrpcore.io.lists import read_list
from vrpcore.io.options import apply_options
from vrpcore.io.reading import Reading, ReadOptions
from vrpcore.io.text import decode
from vrpcore.model import InputError, Scenario


def read(
    path: str | PathLike[str],
    *,
    depot: tuple[float, float] | str | None = None,
    capacity: float | None = None,
    vehicles: int | None = None,
    open: float | str | None = None,
    speed: float | None = None,
    objective: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    rounding: str | None = None,
) -> Scenario:
    """The scenario in a scenario file, a customer list or a benchmark file.

    The options are those of the command line, and win over the file. Raises `InputError`.
    """
    options = ReadOptions(
        depot, capacity, vehicles, open, speed, objective, sheet, columns or {}, rounding
    )
    return read_bytes(load(path), Path(path).name, options).scenario


def load(path: str | PathLike[str]) -> bytes:
    """A file's bytes, if it can be opened and is within the limit."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot open '{path}': {error.strerror}.") from None
    check_file_size(len(data))
    return data


def read_bytes(data: bytes, name: str, options: ReadOptions | None = None) -> Reading:
    """Read a file's content. Its name only names the scenario. Raises `InputError`."""
    options = options or ReadOptions()
    check_file_size(len(data))
    text = decode(data)
    if looks_like_json(text):
        reading = _read_json(load_json(text))
    else:
        reading = read_benchmark(text, options) or read_list(text, PurePath(name).stem)
    return apply_options(reading, options)


def _read_json(content: Any) -> Reading:
    if not isinstance(content, dict):
        raise InputError("This JSON file is not a scenario: it must be one object, in { }.")
    if content.get("format") == "vrpcore-plan":
        raise InputError("This is a plan file. Open the scenario that it was made for.")
    return Reading(read_speeds(content) if is_speeds(content) else Scenario.from_dict(content))
