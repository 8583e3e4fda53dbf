"""Input past a limit is refused, without the memory that reading it would take."""

import io
import tracemalloc
import zipfile

import pytest

from tests.support.lists import as_xlsx, reading
from vrpcore import InputError


def packed(size):
    content = io.BytesIO(as_xlsx([["x", "y"], [1, 2]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/filler.xml", b" " * size)
    return content.getvalue()


PAST = {
    "10,000": lambda: b"x,y\n" + b"1,2\n" * 3_000_000,
    "50 MB": lambda: b" " * 50_000_001,
    "unpacked size": lambda: packed(61_000_000),
    "20 levels": lambda: b"[" * 1_000_000,
    "values": lambda: b"{" + b"0," * 9_000_001,
    "characters": lambda: b"x,y\n" + b"," * 20_000_000,
    "columns": lambda: b"x,y\n" + b"1," * 5000,
}


@pytest.mark.parametrize("message", PAST)
def test_refused_within_100_mb(message):
    data = PAST[message]()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            reading(data)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


def test_ten_thousand_customers_and_not_one_more():
    text = "name,x,y\nDepot,0,0\n" + "".join(f"same,{n},{n % 97}\n" for n in range(10_000))
    assert len(reading(text).scenario.customers) == 10_000
    with pytest.raises(InputError, match="limit is 10,000"):
        reading(text + "more,1,1\n")
