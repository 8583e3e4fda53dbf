"""A quick check that a file is a whole OpenStreetMap extract, before minutes are spent on it."""

import hashlib
import math
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

from vrpcore.model import InputError

CREDIT = "© OpenStreetMap contributors"
_MEGABYTE = 1_000_000
_LARGEST_MB = 500
_PIECE = 500_000
# The format's own limits.
_LARGEST_HEADER, _LARGEST_BLOCK = 1 << 16, 1 << 25
_SIGNATURE = b"\n\tOSMHeader"
_BLOCK_SIZE, _PACKED = 3, 3
"""The numbers of the fields `BlobHeader.datasize` and `Blob.zlib_data`."""


@dataclass(frozen=True)
class MapFile:
    path: Path
    size: int
    digest: str
    """Of the content, to name what is built from it."""


def largest_map() -> int:
    """In bytes."""
    text = os.environ.get("VRPCORE_MAP_LIMIT_MB", "").strip() or str(_LARGEST_MB)
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return round(float(text) * _MEGABYTE)
    raise InputError.of("bad-map-limit", text=text)


def check_map(path: str | os.PathLike[str]) -> MapFile:
    """Raises `InputError` unless it is an .osm.pbf file within the limit, and whole."""
    path = Path(path)
    try:
        status = path.stat()
        if status.st_size > (most := largest_map()):
            size, most_mb = status.st_size / _MEGABYTE, most / _MEGABYTE
            raise InputError.of("map-too-large", name=path.name, size=size, most=most_mb)
        return _checked(path.absolute(), status.st_size, status.st_mtime_ns)
    except OSError as error:
        raise InputError.of("cannot-open", path=path, cause=error.strerror) from None


def pieces(file: MapFile) -> Iterator[tuple[bytes, float]]:
    """The file as small files of the same format, each with the part that is then done."""
    with file.path.open("rb") as source:
        first, *ends = (offset + length for offset, length in _blocks(source, file.size))
        source.seek(0)
        header = source.read(first)
        for end in ends:
            if (length := end - source.tell()) >= _PIECE or end == file.size:
                yield header + source.read(length), end / file.size


@lru_cache(maxsize=32)
def _checked(path: Path, size: int, _changed: int) -> MapFile:
    with path.open("rb") as file:
        if _SIGNATURE not in file.read(64)[4:]:
            raise InputError.of("map-not-pbf", name=path.name)
        try:
            # A download that broke off is found here, without reading the file.
            blocks = list(_blocks(file, size))
            digest = hashlib.sha256()
            for start, length in blocks:
                file.seek(start)
                digest.update(block := file.read(length))
                _check_sum(block)
        except EOFError:
            raise InputError.of("map-truncated", name=path.name) from None
        except (ValueError, LookupError, zlib.error):
            raise InputError.of("map-damaged", name=path.name) from None
    if len(blocks) < 2:
        raise InputError.of("map-without-data", name=path.name)
    return MapFile(path, size, digest.hexdigest()[:16])


def _blocks(file: BinaryIO, size: int) -> Iterator[tuple[int, int]]:
    """Each block's offset and length."""
    offset = 0
    while offset < size:
        file.seek(offset)
        header_length = int.from_bytes(file.read(4))
        offset += 4 + header_length
        if header_length > _LARGEST_HEADER:
            raise ValueError
        if offset > size:
            raise EOFError
        length = _fields(file.read(header_length))[_BLOCK_SIZE]
        if not isinstance(length, int) or length > _LARGEST_BLOCK:
            raise ValueError
        if offset + length > size:
            raise EOFError
        yield offset, length
        offset += length


def _check_sum(block: bytes) -> None:
    """Unpacking a block checks its sum."""
    if isinstance(packed := _fields(block).get(_PACKED), bytes):
        unpacker = zlib.decompressobj()
        unpacker.decompress(packed, _LARGEST_BLOCK)
        if not unpacker.eof:
            raise ValueError


def _fields(message: bytes) -> dict[int, int | bytes]:
    """The fields of a Protocol Buffers message that has only integers and strings."""
    fields: dict[int, int | bytes] = {}
    at = 0
    while at < len(message):
        key, at = _integer(message, at)
        value, at = _integer(message, at)
        if key & 7 == 0:
            fields[key >> 3] = value
        elif key & 7 == 2:
            fields[key >> 3], at = message[at : at + value], at + value
        else:
            raise ValueError
    return fields


def _integer(message: bytes, at: int) -> tuple[int, int]:
    """A variable-length integer, and where it ends."""
    value = 0
    for count, byte in enumerate(message[at : at + 10]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, at + count + 1
    raise ValueError
