"""`vrpcore app`."""

import os
import socket
import sys
from pathlib import Path

import click

from vrpcore.cli.on_roads import chosen_map, map_option
from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map, largest_map
from vrpcore.travel.web import is_loopback

_PACKAGE = Path(__file__).resolve().parents[1]


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), metavar="N", help="[8501, or the next free]")
@click.option("--address", default="127.0.0.1", metavar="A", help="Listen here [127.0.0.1].")
@map_option
def app(port: int | None, address: str) -> None:
    """Start the dashboard."""
    _offer_maps(chosen_map())
    _check_free(address, port or 0)
    command = streamlit_command(address, port)
    # Streamlit runs each click in a thread, and the heaps that glibc gives threads only grow.
    os.environ.setdefault("MALLOC_ARENA_MAX", "2")
    if sys.platform == "win32":
        import subprocess

        raise SystemExit(subprocess.call(command))
    # The server takes this process's place, so that whatever stops the one stops the other.
    os.execv(sys.executable, command)


def _offer_maps(own: Path | None) -> None:
    """Add the map of --map to the operator's, and refuse any that visitors could not use."""
    from vrpcore.ui.server.settings import settings

    if own:
        os.environ["VRPCORE_HOSTED"] = str(int(settings().hosted))
        os.environ["VRPCORE_MAPS"] = os.pathsep.join(map(str, (*settings().maps, own.absolute())))
    for file in settings().map_files():
        check_map(file)


def streamlit_command(address: str, port: int | None) -> list[str]:
    from vrpcore.ui.server.settings import settings as operators

    takes_maps = not operators().hosted and is_loopback(address)
    settings = {
        "server.maxUploadSize": max(operators().max_upload_mb, takes_maps * largest_map() // 10**6),
        "server.address": address,
        "server.port": port,
        "server.headless": str(not _has_browser()).lower(),
        "server.showEmailPrompt": "false",
        "browser.gatherUsageStats": "false",
    }
    flags = [f"--{name}={value}" for name, value in settings.items() if value is not None]
    return [sys.executable, "-m", "streamlit", "run", str(_script()), *flags]


def _script() -> Path:
    for folder in (_PACKAGE / "dashboard", _PACKAGE.parent):
        if (folder / "app.py").is_file():
            return folder / "app.py"
    raise InputError("The dashboard's app.py is missing from this installation. Reinstall vrpcore.")


def _has_browser() -> bool:
    screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    return screen or sys.platform in ("darwin", "win32")


def _check_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except (OSError, TypeError) as error:
        where = f"{address}, port {port}" if port else address
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise InputError(f"Cannot listen on {where}: {cause}. See --port and --address.") from None
