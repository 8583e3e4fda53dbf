"""Damaged copies of a file, for the readers' fuzz tests."""

import random
import re

_ODD = [
    *(b"", b"-1", b"0", b"1e999", b"nan", b"inf", b"9" * 30, b"0.5", b"1,5", b"null", b"true"),
    *(b'"', b"[]", b"{}", b"\n", b"\r", b"\x00", b"\xff", b";", b"\t", b"25:61", b"EOF", b"depot"),
    *(text.encode() for text in ("²", "٣", "서울", "1e-320", "12:00-", "N", "total", "-")),
]


def mangled(data: bytes, chance: random.Random) -> bytes:
    """The file with one to three of its words or lines changed, dropped or repeated."""
    for _ in range(chance.randint(1, 3)):
        pattern = chance.choice([rb"([\w.]+)", rb"([\w.]+)", rb"(\n)", rb"(\W)"])
        parts = re.split(pattern, data)
        here, there = chance.randrange(len(parts)), chance.randrange(len(parts))
        match chance.randrange(8):
            case 0:
                parts = parts[: here + 1]
            case 1:
                parts[here] = parts[there]
            case 2:
                parts[here], parts[there] = parts[there], parts[here]
            case 3:
                parts[here] = b""
            case _:
                parts[here] = chance.choice(_ODD)
        data = b"".join(parts)
    return data
