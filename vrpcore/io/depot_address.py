"""A depot that is given as an address."""

import re
from collections.abc import Callable
from dataclasses import replace

from vrpcore.io.reading import Layout, LocatedRow, Question, Reading, ReadOptions
from vrpcore.messages import Message
from vrpcore.travel.addresses.match import Match

_WORD = re.compile(r"[^\W\d_]{3}|[\u3040-\ud7ff]")


def with_depot_address(options: ReadOptions, read: Callable[[ReadOptions], Reading]) -> Reading:
    """Read with the depot's coordinates in place of its address, if it is one."""
    address = options.depot
    if not isinstance(address, str) or not _WORD.search(address) or _is_pair(address):
        return read(options)
    (match,) = options.locate([address]) if options.locate else [Match(address)]
    usable = match.level in ("house", "street") or (
        match.point and "town-matches" in options.assume
    )

    def with_depot(layout: Layout) -> Layout:
        addresses = LocatedRow(0, "Depot", match), *layout.addresses
        return replace(layout, addresses=addresses, needs_map=not options.locate)

    try:
        reading = read(replace(options, depot=match.point if usable else None))
    except Question as question:
        question.layout = with_depot(question.layout)
        raise
    if not usable:
        code = "addresses-depot-missing" if options.locate else "depot-needs-map"
        problem = Question.of(code, address=address, why=match.why or "")
        problem.layout = with_depot(reading.layout or Layout())
        raise problem
    if reading.scenario.travel.kind != "sphere":
        raise Question.of("depot-address-on-plane")
    layout = reading.layout and with_depot(reading.layout)
    if match.doubtful:
        doubt = Message("addresses-depot-roughly", found=match.found, why=match.why or "")
        return replace(reading, layout=layout, doubts=(doubt, *reading.doubts))
    note = Message("addresses-depot-found", found=match.found or address)
    return replace(reading, layout=layout, notes=(*reading.notes, note))


def _is_pair(text: str) -> bool:
    """ "nan" and "inf" are bad numbers, not streets."""
    return not _WORD.search(re.sub(r"(?i)\b(?:nan|inf)\b", "", text))
