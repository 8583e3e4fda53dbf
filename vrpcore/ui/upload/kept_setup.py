"""The set-up that the next list takes over: the open day's, or else the one that was saved."""

import logging
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.map.projection import projection_of
from vrpcore.display.messages import worded
from vrpcore.model import Customer, InputError, Scenario
from vrpcore.travel.subsets import traffic_among, travel_among
from vrpcore.ui.saved import access
from vrpcore.ui.saved.documents import read_setup, write_setup
from vrpcore.ui.saved.store import Store
from vrpcore.ui.state.day import Choices, Day, Setup, Upload
from vrpcore.ui.state.visitor import Visitor, visitor
from vrpcore.ui.upload.setup import differing, setup_of

# These let a fault of one file pass, and must be asked again of the next.
_WAIVERS = ("bad-rows", "huge-legs", "zero-legs", "town-matches")
_OF_A_STOP = ("x", "y", "lat", "lon", "service", "parking")


def current() -> Setup | None:
    day = visitor().workspace.day("upload")
    return _of_day(day) if day else saved()


def saved() -> Setup | None:
    """One that cannot be read is as good as none: the list is then read by itself."""
    with suppress(InputError):
        if (store := access.store()) and (document := store.setup()):
            return read_setup(document)
    return None


def save() -> None:
    """Save the set-up of a list that is new or has been edited. To open an old day saves none."""
    guest, store = visitor(), access.store()
    with guest.saving_lock:
        _save(guest, store)


def _save(guest: Visitor, store: Store | None) -> None:
    day, seen = guest.workspace.day("upload"), guest.setup_seen
    if not (store and day and day.upload and day.upload.layout.headers):
        guest.setup_seen = None
        return
    if seen and seen[0] is day:
        return
    setup, saving = _of_day(day), guest.savings.get(day.identity)
    guest.setup_seen = day, setup
    if seen and seen[0].identity == day.identity:
        changed = _differ(seen[1], setup)
    else:
        changed = not (saving and saving.reopened)
    if changed:
        try:
            store.keep_setup(write_setup(setup))
        except InputError as error:  # The day says so on the page, since it fails as well.
            logging.getLogger(__name__).warning("The set-up was not saved: %s", error)


def summary() -> None:
    """What the next list will take over from the saved set-up, and the way to forget that."""
    setup = None if visitor().workspace.day("upload") else saved()
    if setup is None:
        return
    name = in_markdown(shortened(setup.scenario.name, 40) or "Untitled")
    with st.container(gap=None):
        st.caption(f"A new list takes over the depots, vehicles and rules of “{name}”.")
        st.button("Forget this set-up", type="tertiary", on_click=_forget)


def _forget() -> None:
    try:
        if store := access.store():
            store.keep_setup(None)
    except InputError as error:
        st.toast(in_markdown(worded(*error.messages)))


def read_as_before(upload: Upload) -> Upload:
    """With the choices of columns and units that were made for a list with the same headers.

    Its sheet and its date are asked again, since they may name the day.
    """
    own = upload.options
    setup = None if own.columns or own.assume else current()
    chosen = setup.choices if setup else Choices()
    if not (chosen.headers and (chosen.columns or chosen.assume)):
        return upload
    alike = replace(upload, options=replace(own, columns=chosen.columns, assume=chosen.assume))
    return alike if set(chosen.headers) <= set(alike.layout.headers) else upload


def read_alike(upload: Upload, chosen: Choices) -> bool:
    """Whether there were choices, and they hold for this list."""
    own = upload.options
    same = own.columns == chosen.columns and own.assume.items() >= chosen.assume.items()
    return same and bool(chosen.columns or chosen.assume)


def _differ(one: Setup, other: Setup) -> bool:
    first, second = one.scenario, other.scenario
    places = (first.depots, first.vehicles) != (second.depots, second.vehicles)
    rest = (one.given, one.choices) != (other.given, other.choices)
    return places or rest or bool(differing(first, second))


def _of_day(day: Day) -> Setup:
    setup, upload = setup_of(day), day.upload
    chosen = Choices(map=day.map, roads=day.roads, profile=day.profile, seconds=day.seconds)
    if upload:
        chosen = replace(
            chosen,
            headers=upload.layout.headers,
            columns=upload.options.columns,
            assume={k: v for k, v in upload.options.assume.items() if k not in _WAIVERS},
        )
    return Setup(_without_customers(setup.scenario), setup.given, chosen)


def _without_customers(scenario: Scenario) -> Scenario:
    """But for a few nameless stops, which tell the region that is served and the time at a stop."""
    first, customers = len(scenario.depots), scenario.customers
    points = projection_of(scenario).points
    measures: Sequence[Callable[[int], float]] = (
        lambda n: points[first + n][0],
        lambda n: points[first + n][1],
        lambda n: math.dist(points[0], points[first + n]),
        lambda n: customers[n].service,
        lambda n: customers[n].parking,
        lambda n: customers[n].service + customers[n].parking,
    )
    numbers = range(len(customers))
    kept = sorted({end(numbers, key=m) for m in measures for end in (min, max) if numbers})
    places = [*range(first), *(first + number for number in kept)]
    stops = tuple(
        Customer(id=f"stop {n}", **{name: getattr(customers[n], name) for name in _OF_A_STOP})
        for n in kept
    )
    return scenario.replace(
        customers=stops,
        shipments=(),
        travel=travel_among(scenario.travel, places),
        traffic=scenario.traffic and traffic_among(scenario.traffic, places),
    )
