"""The option `--geocoder`, and the search for addresses with it and with `--map`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import cache
from pathlib import Path

import click

from vrpcore.cli.on_roads import chosen_map
from vrpcore.cli.terminal import fraction_bar, say
from vrpcore.messages import Message
from vrpcore.travel.addresses import AddressIndex, Corrections, Finder, Match, Nominatim, open_index
from vrpcore.travel.addresses.match import Locator

geocoder_option = click.option(
    "--geocoder",
    metavar="URL",
    help="Send this Nominatim server the addresses, or with --map those that the map lacks.",
)


@contextmanager
def locator(url: str | None) -> Iterator[Locator | None]:
    """What looks addresses up, if the command has a map or a server. A map is indexed if needed."""
    path = chosen_map()
    with ExitStack() as stack:
        geocoder = None if url is None else stack.enter_context(closing(Nominatim(url)))

        @cache
        def finder() -> Finder:
            return Finder(_index(path) if path else None, geocoder, Corrections.of_user())

        def locate(addresses: Sequence[str]) -> list[Match]:
            search = finder()
            if len(addresses) == 1:
                return [search.find(addresses[0])]
            with fraction_bar("Addresses") as search.progress:
                return search(addresses)

        yield locate if path or geocoder else None


def _index(path: Path) -> AddressIndex:
    """Nothing is shown for an index that is there already."""
    with ExitStack() as stack:

        @cache
        def bar() -> Callable[[float], None]:
            say(Message("indexing", name=path.name))
            return stack.enter_context(fraction_bar("Index"))

        return open_index(path, lambda done: bar()(done))
