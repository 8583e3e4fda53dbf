"""Links that open a page with its scenarios and plans: inside the link, or in a store.

A link is refused if it is cut short, altered, from a newer version, or unpacks to more than 2 MB (a
stored one: 100 MB). Its checksum finds accidents, and does not say who made it. Noise, times and a
method's own figures are taken as it states them.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal
from urllib.parse import quote, urlencode, urlsplit

from vrpcore.io.links import inline
from vrpcore.io.links.content import Entry, from_json, to_json
from vrpcore.io.links.privacy import without_revenue
from vrpcore.io.links.store import Store, StoreError
from vrpcore.model import InputError

MAX_LINK_LENGTH = 8_000
INLINE, STORED = "data", "stored"
"""The names of the two query parameters."""

__all__ = [
    "Entry",
    "Link",
    "Store",
    "StoreError",
    "make_link",
    "open_link",
    "page_address",
    "without_revenue",
]


@dataclass(frozen=True)
class Link:
    url: str
    kind: Literal["demo", "inline", "stored"]


def make_link(
    base: str,
    page: str,
    entries: Sequence[Entry],
    store: Store,
    controls: Mapping[str, str | list[str]] | None = None,
) -> Link:
    """A link to a page of the dashboard at `base`, with the page's `controls` in plain words.

    Raises `StoreError` if it needs the store and cannot have it.
    """
    address, content = f"{page_address(base, page)}?", to_json(entries)
    if controls:
        address += urlencode(controls, doseq=True) + "&"
    if token := inline.pack(content, MAX_LINK_LENGTH - len(f"{address}{INLINE}=")):
        return Link(f"{address}{INLINE}={token}", "inline")
    return Link(f"{address}{STORED}={store.put(content)}", "stored")


def open_link(query: Mapping[str, str], store: Store) -> list[Entry] | None:
    """What a link's query holds, if it is of either kind. The plans are not yet checked."""
    if len(query.get(INLINE, "")) > MAX_LINK_LENGTH:
        raise InputError.of("link-too-long", most=MAX_LINK_LENGTH)
    if INLINE in query:
        return from_json(inline.unpack(query[INLINE]))
    if STORED in query:
        return from_json(store.get(query[STORED]))
    return None


def page_address(base: str, page: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(base.strip())
        if parts.scheme in ("http", "https") and parts.netloc and len(base) < 1_000:
            return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}/{quote(page)}"
    raise InputError.of("bad-dashboard-address", base=base)
