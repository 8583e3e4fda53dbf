"""The command line. A command is a module here, and a row in `main`'s list."""

import gc
import io
import sys
from typing import Any

import click

from vrpcore.cli.app import app
from vrpcore.cli.check import check
from vrpcore.cli.convert import convert
from vrpcore.cli.cost_to_serve import cost_to_serve
from vrpcore.cli.export import export
from vrpcore.cli.geocode import geocode
from vrpcore.cli.link import link
from vrpcore.cli.roads import roads
from vrpcore.cli.simulate import simulate
from vrpcore.cli.size_fleet import size_fleet
from vrpcore.cli.solve import solve
from vrpcore.cli.sweep import sweep
from vrpcore.cli.terminal import plain, worded
from vrpcore.model import InputError


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Gives every command UTF-8 output, and a message for bad input."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        # A command builds many objects and few cycles, so they are looked for less often.
        gc.set_threshold(200_000)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            lines = worded(*error.messages).split("\n")
            raise _BadInput("\n".join(map(plain, lines))) from None


@click.group(
    cls=_Commands,
    commands=[
        app,
        check,
        convert,
        cost_to_serve,
        export,
        geocode,
        link,
        roads,
        simulate,
        size_fleet,
        solve,
        sweep,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="vrpcore", message="Route Lab %(version)s")
def main() -> None:
    """Route Lab: delivery routes from a customer list."""
