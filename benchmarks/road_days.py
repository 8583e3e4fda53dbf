"""Make days with time windows and real driving times, as a folder for `against_pyvrp`.

python -m benchmarks.road_days MAP.osm.pbf FOLDER [--stops N]... [--seed N]
"""

import json
import math
import random
from collections.abc import Sequence
from pathlib import Path

import click

from benchmarks.road_tables import box_option, day_of, stops
from vrpcore import Customer, InputError, Scenario
from vrpcore.travel import distance_matrix, minutes_matrix
from vrpcore.travel.network import Point
from vrpcore.travel.roads import local
from vrpcore.travel.roads.cache import MemoryCache
from vrpcore.travel.roads.measure import on_roads
from vrpcore.travel.roads.server import RoadServer

_OPEN, _FIRST_VISIT, _LAST_VISIT, _CLOSE = 7 * 60, 8 * 60, 17 * 60, 18 * 60 + 30
_FURTHEST_MINUTES = 60
"""From the depot and back to it, so that a van of its own could serve any customer."""
_SHARE_BY_WINDOW_HOURS = {1: 0.15, 2: 0.35, 4: 0.3, 9: 0.2}
_CAPACITY_KG, _HEAVIEST_KG = 1_200, 300


def _points(server: RoadServer, box: Sequence[float], count: int, seed: int) -> list[Point]:
    """A depot, then `count` stops within its reach."""
    points = stops(server, box, count + count // 5 + 10, seed)
    day = on_roads(day_of(points), server, MemoryCache())
    minutes = minutes_matrix(day, distance_matrix(day))
    near = (minutes <= _FURTHEST_MINUTES) & (minutes.T <= _FURTHEST_MINUTES)
    depot = next((place for place, row in enumerate(near) if row.sum() > count), None)
    if depot is None:
        raise click.ClickException("Too few stops are within an hour of one depot: reduce --box.")
    reached = [point for place, point in enumerate(points) if near[depot, place] and place != depot]
    return [points[depot], *reached[:count]]


def _with_order(customer: Customer, rng: random.Random) -> Customer:
    (hours,) = rng.choices([*_SHARE_BY_WINDOW_HOURS], [*_SHARE_BY_WINDOW_HOURS.values()])
    earliest = rng.randrange(_FIRST_VISIT, _LAST_VISIT - 60 * hours + 1, 30)
    kg = min(math.ceil(rng.lognormvariate(3.4, 0.8)), _HEAVIEST_KG)
    service = rng.randint(3, 8) + kg // 20
    return customer.replace(
        delivery=kg, service=service, earliest=earliest, latest=earliest + 60 * hours
    )


def _day(server: RoadServer, box: Sequence[float], count: int, seed: int) -> Scenario:
    day, rng = day_of(_points(server, box, count, seed)), random.Random(f"{count} {seed}")
    day = day.replace(
        name=f"roads-{count}-{seed}",
        objective="distance",
        depots=[day.depots[0].replace(open=_OPEN, close=_CLOSE)],
        vehicles=[day.vehicles[0].replace(capacity=_CAPACITY_KG)],
        customers=[_with_order(customer, rng) for customer in day.customers],
    )
    return on_roads(day, server, MemoryCache())


@click.command(help=__doc__)
@click.argument("extract", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--stops", "sizes", type=click.IntRange(1, 1_200), multiple=True, default=(200, 300, 450, 600)
)
@click.option("--seed", default=0)
@box_option
def main(extract: Path, folder: Path, sizes: Sequence[int], seed: int, box: list[float]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with local.map_server(extract, "van", lambda _, text: click.echo(text)) as server:
            for count in sizes:
                day = _day(server, box, count, seed)
                file = folder / f"{day.name}.json"
                file.write_text(json.dumps(day.to_dict(), separators=(",", ":")), encoding="utf-8")
                click.echo(file)
    except InputError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
