"""The options `--map` and `--roads`, with which a command plans and draws on real roads."""

from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import Any, TypeVar

import click

from vrpcore.cli.output import protect
from vrpcore.cli.terminal import fraction_bar, say, warn
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.messages import Message
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.travel.roads import local, measure
from vrpcore.travel.roads.cache import DiskCache
from vrpcore.travel.roads.geometry import along_roads
from vrpcore.travel.roads.profiles import PROFILES
from vrpcore.travel.roads.programs import NoOsrm
from vrpcore.travel.roads.server import RoadsError, RoadServer, checked_url
from vrpcore.travel.roads.shapes import shapes_of

Command = TypeVar("Command", bound=Callable[..., Any])
_SHAPES, _FAILED = "vrpcore.shapes", "vrpcore.shapes-failed"


def _remembered(flag: str, read: Callable[[str], object], **more: Any) -> Callable[[Any], Any]:
    """An option that the command need not pass on: `_chosen` finds it."""

    def remember(context: click.Context, _: click.Parameter, text: str | None) -> None:
        context.meta[f"vrpcore.{flag}"] = None if text is None else read(text)

    return click.option(f"--{flag}", callback=remember, expose_value=False, **more)


def _chosen(flag: str) -> Any:
    return click.get_current_context().meta.get(f"vrpcore.{flag}")


def _map_file(text: str) -> Path:
    protect(text)
    if not Path(text).is_file():
        raise InputError(f"Cannot open '{text}': there is no such file.")
    return Path(text)


map_option = _remembered(
    "map",
    _map_file,
    metavar="X.osm.pbf",
    help="Take addresses and roads from this OpenStreetMap file. Nothing leaves the computer.",
)
profile_option = _remembered(
    "profile",
    str,
    type=click.Choice(PROFILES, case_sensitive=False),
    help="Who travels on the map file's roads [van].",
)
_url_option = _remembered(
    "roads",
    lambda url: checked_url(url)[0],
    metavar="URL",
    help="Drive on the roads of this OSRM server, which is sent the coordinates.",
)


def roads_option(command: Command) -> Command:
    decorated: Command = map_option(profile_option(_url_option(command)))
    return decorated


def chosen_map() -> Path | None:
    path: Path | None = _chosen("map")
    return path


def chosen_profile() -> str:
    return _chosen("profile") or PROFILES[0]


def wants_roads() -> bool:
    if _chosen("profile") and (_chosen("roads") or not chosen_map()):
        raise InputError("--profile is for the roads of --map. A server of --roads has its own.")
    return bool(_chosen("roads") or chosen_map())


def on_chosen_roads(scenario: Scenario) -> Scenario:
    """The scenario on the roads of --roads, or else of --map."""
    url = _chosen("roads")
    if wants_roads():
        try:
            scenario = _measured(scenario)
        except (NoOsrm, measure.TooManyPlaces) as error:
            if url:
                raise
            warn(Message("roads-estimated", errors=error.messages))
        except RoadsError as error:
            source = f"--roads {url.rpartition('@')[2]}" if url else f"--map {chosen_map()}"
            raise InputError.of("from-source", source=source, errors=error.messages) from None
    for sentence in measure.far_from_roads(scenario):
        warn(sentence)
    return scenario


def with_road_shapes(scenario: Scenario, plan: Plan) -> Plan:
    """The plan with its course along the chosen roads. A failure only gives a warning."""
    meta = click.get_current_context().meta
    if not wants_roads() or not scenario.travel.roads or _FAILED in meta:
        return plan
    known = meta.setdefault(_SHAPES, {})
    try:
        with _server() as server:
            plan = along_roads(scenario, plan, evaluate(scenario, plan), server, known)
    except (RoadsError, NoOsrm) as error:
        warn(Message("legs-drawn-straight", errors=error.messages))
        meta[_FAILED] = True
    known |= shapes_of(plan)
    return plan


def _measured(scenario: Scenario) -> Scenario:
    measure.check_places(scenario)  # Before a graph is built in vain.
    with _server() as server, fraction_bar("Roads") as show:
        return measure.on_roads(scenario, server, DiskCache(), show)


def _server() -> AbstractContextManager[RoadServer]:
    if (path := chosen_map()) and not _chosen("roads"):
        return local.map_server(path, chosen_profile(), lambda _, text: say(text))
    return closing(RoadServer(_chosen("roads")))
