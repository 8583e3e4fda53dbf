"""The map files that visitors can choose: the operator's, and on one's own computer the uploads."""

import re
import tempfile
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st

from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map
from vrpcore.travel.web import is_loopback
from vrpcore.ui.server.settings import settings


def personal() -> bool:
    """Whether this is the visitor's own computer, which may keep their maps and corrections."""
    headers = st.context.headers
    proxied = any(name in headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-Ip"))
    hosts = st.get_option("server.address") or "127.0.0.1", _host(headers.get("Host", "localhost"))
    return not settings().hosted and not proxied and all(map(is_loopback, hosts))


def available() -> dict[str, Path]:
    """By their files' names, which is all that a visitor's work holds of them."""
    files = settings().map_files(*[_uploads()] * personal())
    return {file.name: file for file in files if file.is_file()}


def possible() -> bool:
    """Whether a visitor has any way to a map."""
    return personal() or bool(available())


def path_of(name: str) -> Path:
    if path := available().get(name):
        return path
    raise InputError.of("map-gone", name=name)


def keep(name: str, data: bytes) -> str:
    """Check and keep an uploaded map, in place of one of the same name. Gives its name."""
    if not personal():
        raise InputError.of("maps-are-the-operators")
    name = re.sub(r"[^\w. ()-]", "_", name).strip(". ")[-100:]
    name += "" if name.endswith(".pbf") else ".pbf"
    try:
        _uploads().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_uploads()) as scratch:
            (draft := Path(scratch) / name).write_bytes(data)
            check_map(draft)
            draft.replace(_uploads() / name)
    except OSError as error:
        raise InputError.of("cannot-write", path=name, cause=error.strerror) from None
    return name


def _uploads() -> Path:
    return settings().data / "maps"


def _host(header: str) -> str:
    with suppress(ValueError):
        return urlsplit(f"//{header}").hostname or ""
    return ""
