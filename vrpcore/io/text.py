"""From bytes to text."""

from vrpcore.model import InputError


def decode(data: bytes) -> str:
    for encoding in ("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeError:
            continue
    raise InputError("The file is not text in an encoding that Route Lab knows.")
