"""`vrpcore roads`."""

import signal
from contextlib import suppress
from pathlib import Path

import click

from vrpcore.cli.on_roads import chosen_profile, profile_option
from vrpcore.cli.terminal import say
from vrpcore.model import InputError
from vrpcore.travel.roads import local
from vrpcore.travel.roads.cache import DiskCache


@click.command()
@click.argument("extract", metavar="FILE.osm.pbf", type=click.Path(path_type=Path))
@click.option("--port", type=click.IntRange(1, 65535), metavar="N", help="[5000, or the next free]")
@profile_option
def roads(extract: Path, port: int | None) -> None:
    """Start a road server on this machine, from an OpenStreetMap extract."""
    if not extract.is_file():
        raise InputError(f"Cannot open '{extract}': there is no such file.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that drafts are removed.
    programs, graph = local.prepared(extract, chosen_profile(), lambda _, text: say(text))
    port = port or next(filter(local.is_free, range(5000, 5100)), 5000)
    url = f"http://{local.HOST}:{port}"
    with suppress(KeyboardInterrupt), local.serving(programs, graph, port) as server:
        for address in (url, f"http://localhost:{port}"):
            DiskCache().forget(address)  # Another map may have been served there.
        click.echo(url)
        say(f"Ready. Use --roads {url}, or start the dashboard with VRPCORE_ROADS={url}.")
        say("Ctrl-C stops the server.")
        if status := server.wait():
            raise InputError.of("osrm-ended", status=status)
