"""How many of a map's own addresses are found as people type them, and how fast.

python -m benchmarks.addresses region.osm.pbf
python -m benchmarks.addresses --houses 400000      # on a generated city

The truth is the map's tags, so this measures the reading of addresses, not the map's coverage.
"""

import random
import re
import tempfile
import time
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click
import osmium

from benchmarks.generated_city import write_city
from vrpcore.travel.addresses import Finder, open_index
from vrpcore.travel.network import Point, great_circle

_RIGHT_KM = 0.05
_SHORT = {"straße": "str.", "strasse": "str.", "Street": "St", "Road": "Rd", "Avenue": "Av."}
_SHORT |= {"North": "N", "South": "S", "Calle": "C/", "улица": "ул."}


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str

    def __str__(self) -> str:
        return f"{self.street} {self.number}, {self.postcode} {self.town}"


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))


def _with_slip(house: House, chance: random.Random, letter: str) -> str:
    street = house.street
    at = chance.choice([at for at, c in enumerate(street) if c.isalpha()] or [0])
    return str(house._replace(street=street[:at] + letter + street[at + 1 :]))


_WAYS: dict[str, Callable[[House, random.Random], str]] = {
    "clean": lambda h, _: str(h),
    "number first": lambda h, _: f"{h.number} {h.street}, {h.town} {h.postcode}",
    "capitals, no commas or accents": lambda h, _: _plain(str(h).upper().replace(",", "")),
    "the same, number first": lambda h, _: f"{h.number} {h.street} {h.town} {h.postcode}".upper(),
    "no postcode": lambda h, _: str(h._replace(postcode="")),
    "abbreviated": lambda h, _: re.sub("|".join(_SHORT), lambda m: _SHORT[m[0]], str(h)),
    "with a flat": lambda h, _: f"Flat 3, {h.street} {h.number}, 2nd floor, {h.postcode} {h.town}",
    "a letter missing": lambda h, chance: _with_slip(h, chance, ""),
    "a letter wrong": lambda h, chance: _with_slip(h, chance, "q"),
    "no such number": lambda h, _: str(h._replace(number="987")),
    "no such street": lambda h, _: str(h._replace(street=f"Zwyx {h.street} Zwyx")),
    "no such town": lambda h, _: str(h._replace(postcode="", town="Zwyxville")),
}


def tagged_houses(path: Path) -> dict[House, list[Point]]:
    """The nodes and ways that have a street, a number and a town or postcode."""
    houses = defaultdict(list)
    reader = osmium.FileProcessor(path).with_locations()
    item: Any
    for item in reader.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        keys = "street", "housenumber", "postcode", "city"
        house = House(*(item.tags.get(f"addr:{key}", "") for key in keys))
        nodes = [item] if item.is_node() else item.nodes if item.is_way() else []
        points = {(node.lat, node.lon) for node in nodes if node.location.valid()}
        if points and house.street:
            lat, lon = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            houses[house].append((lat, lon))
    return houses


@click.command()
@click.argument("extract", required=False, type=click.Path(exists=True, path_type=Path))
@click.option("--houses", default=400_000, help="Of the generated city.")
@click.option("--count", default=1000, help="Addresses for each way of typing.")
@click.option("--misses", default=0, help="How many misses of each kind to print.")
def main(extract: Path | None, houses: int, count: int, misses: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = extract or write_city(Path(folder) / "city.osm.pbf", houses)
        began = time.process_time()
        index = open_index(path)
        took = time.process_time() - began
        click.echo(f"{path.stat().st_size / 1e6:.1f} MB, index in {took:.1f} s of CPU time")
        truth = tagged_houses(path)
        # One address may be on several objects, some of which name no town.
        alike: dict[tuple[str, str], list[Point]] = defaultdict(list)
        for house, points in truth.items():
            alike[house.street, house.number.lower().replace(" ", "")] += points
        placed = sorted(house for house in truth if house.town or house.postcode)
        sample = random.Random(0).sample(placed, min(count, len(placed)))
        click.echo(f"{len(sample):,} of {len(truth):,} addresses")
        click.echo(f"{'':32}{'right':>7}{'wrong':>7}{'street':>7}{'town':>7}{'none':>7}  s/1,000")
        for name, way in _WAYS.items():
            chance, index, tally = random.Random(1), open_index(path), Counter[str]()
            texts = [way(house, chance) for house in sample]
            began = time.process_time()
            matches = Finder(index)(texts)
            took = 1000 * (time.process_time() - began) / len(texts)
            for house, match in zip(sample, matches, strict=True):
                outcome: str = match.level
                if match.point and match.level == "house":
                    others = alike[house.street, house.number.lower().replace(" ", "")]
                    site = [p for p in others if great_circle(p, truth[house][0]) < 0.3]
                    away = min(great_circle(match.point, p) for p in site + truth[house])
                    outcome = "right" if away < _RIGHT_KM and "no such" not in name else "wrong"
                tally[outcome] += 1
                missed = outcome == "wrong" or (outcome != "right" and "no such" not in name)
                if missed and tally[outcome] <= misses:
                    click.echo(f"  {outcome}: {match.address} -> {match.found}. {match.why or ''}")
            shares = (
                tally[key] / len(sample) for key in ("right", "wrong", "street", "town", "none")
            )
            click.echo(f"{name:32}{''.join(f'{share:7.1%}' for share in shares)}{took:9.2f}")


if __name__ == "__main__":
    main()
