"""The bytes of whatever a program hands to `read`: a path, an open file or a DataFrame."""

import datetime
from os import PathLike
from pathlib import Path, PurePath
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from vrpcore.io.limits import MAX_FILE_BYTES, check_file_size
from vrpcore.model import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | PathLike[str] | IO[str] | IO[bytes] | DataFrame"


def load(path: str | PathLike[str]) -> bytes:
    """A file's bytes, if it can be opened and is within the limit."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError.of("cannot-open", path=path, cause=error.strerror) from None
    check_file_size(len(data))
    return data


def content_of(source: Source) -> tuple[bytes, str]:
    """The bytes, and the name of the file if there is one. Raises `InputError`."""
    given: Any = source
    if isinstance(source, str | PathLike):
        return load(source), Path(source).name
    if is_frame(source):
        return _as_text(given).encode(errors="replace"), ""
    if not hasattr(source, "read"):
        raise InputError.of("not-a-source", kind=type(source).__name__)
    name = getattr(source, "name", "")
    name = PurePath(name).name if isinstance(name, str) else ""
    try:
        data = given.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError.of("cannot-open", path=name or "the file", cause=error) from None
    return data.encode(errors="replace") if isinstance(data, str) else data, name


def is_frame(value: object) -> bool:
    """Without importing pandas, which is slow."""
    return all(hasattr(value, name) for name in ("columns", "index", "to_csv"))


def _as_text(frame: "DataFrame") -> str:
    """As tab-separated text, in which no number can be read in two ways."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    return str(frame.map(_cell, na_action="ignore").to_csv(sep="\t", index=False))


def _cell(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, float):
        # "1.250" could be a thousand and more.
        text = f"{value:.15g}"
        return text + "0" * (len(text.partition(".")[2]) == 3 and "e" not in text)
    return str(value).removesuffix(" 00:00:00" * isinstance(value, datetime.datetime))
