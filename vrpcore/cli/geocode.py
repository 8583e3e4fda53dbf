"""`vrpcore geocode`."""

from collections import Counter

import click

from vrpcore.cli.addresses import geocoder_option, locator
from vrpcore.cli.on_roads import map_option
from vrpcore.cli.output import check_output, output_option, write
from vrpcore.cli.source import assume_option, column_option, load_named, sheet_option
from vrpcore.cli.terminal import say, warn
from vrpcore.io import ReadOptions
from vrpcore.io.geocoding import geocoded
from vrpcore.messages import Message
from vrpcore.model.errors import first_few
from vrpcore.travel.addresses.match import LEVELS
from vrpcore.travel.map_file import CREDIT

_MOST_NAMED = 20


@click.command()
@click.argument("file")
@map_option
@geocoder_option
@sheet_option
@column_option
@assume_option
@output_option
def geocode(
    file: str,
    geocoder: str | None,
    sheet: str | None,
    columns: dict[str, str],
    assume: dict[str, str],
    output: str,
) -> None:
    """Print a list as CSV, with the coordinates of its addresses and how well each was found."""
    data, name = load_named(file)
    check_output(output)
    with locator(geocoder) as locate:
        if not locate:
            raise click.UsageError("Which map? Give --map X.osm.pbf or --geocoder URL.")
        options = ReadOptions(sheet=sheet, columns=columns, assume=assume, locate=locate)
        result = geocoded(data, name, options)
    write(output, result.to_csv())
    doubtful = [row for row in result.addresses if row.match.doubtful]
    doubtful.sort(key=lambda row: -LEVELS.index(row.match.level))
    lines = [
        Message("address-of-row", row=row, address=match.address, why=match.why or "")
        for row, _, match in doubtful
    ]
    for doubt in (*result.doubts, *first_few(lines, _MOST_NAMED)):
        warn(doubt)
    counts = Counter(row.match.level for row in result.addresses)
    say(Message("geocoded", credit=CREDIT, **{level: counts[level] for level in LEVELS}))
