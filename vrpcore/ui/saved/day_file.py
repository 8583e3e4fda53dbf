"""A saved day as one file, to take to another computer: a ZIP of day.json and its parts."""

import json
import zipfile
import zlib
from io import BytesIO

from vrpcore.io.limits import MEGABYTE
from vrpcore.model import InputError
from vrpcore.ui.saved.codecs import name_of
from vrpcore.ui.saved.documents import Document

ENDING = ".routelab"
_MAIN, _PARTS = "day.json", "parts/"
_HEADER_BYTES = 30


def is_day_file(name: str, data: bytes) -> bool:
    """By its name or by its first entry, either of which a file that was cut short still has."""
    first = data.startswith(b"PK") and data.startswith(_MAIN.encode(), _HEADER_BYTES)
    return first or name.lower().endswith(ENDING)


def packed(name: str, document: Document) -> bytes:
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr(_MAIN, json.dumps(json.loads(document.text) | {"name": name}, indent=1))
        for part, content in sorted(document.parts.items()):
            file.writestr(_PARTS + part, zlib.decompress(content))
    return buffer.getvalue()


def unpacked(data: bytes, most_bytes: int) -> tuple[str, Document]:
    """The day's name, and the day. Raises `InputError`."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as file:
            if sum(entry.file_size for entry in file.infolist()) > most_bytes:
                raise InputError.of("day-file-too-large", most=most_bytes // MEGABYTE)
            text, parts = _content(file, _MAIN).decode(), {}
            for entry in file.namelist():
                if entry.startswith(_PARTS):
                    content = _content(file, entry)
                    parts[name_of(content)] = zlib.compress(content, 1)
            return str(json.loads(text).get("name", "")), Document(text, parts, set(parts))
    except InputError:
        raise
    except Exception:  # A damaged ZIP raises a dozen kinds.
        raise InputError.of("saved-damaged") from None


def _content(file: zipfile.ZipFile, name: str) -> bytes:
    """No more than the entry says that it has."""
    with file.open(name) as entry:
        return entry.read(file.getinfo(name).file_size + 1)
