"""What every command needs of the terminal: remarks, progress and Ctrl-C."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_STEPS = 1000


def plain(text: str) -> str:
    """Users' text on one line, and with nothing that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def say(text: str) -> None:
    click.echo(plain(text), err=True)


def warn(text: str) -> None:
    click.echo(click.style("Warning: ", fg="yellow") + plain(text), err=True)


@contextmanager
def fraction_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Something to tell the part that is done, shown if a person is watching."""
    hidden = not sys.stderr.isatty()
    with click.progressbar(length=_STEPS, label=label, file=sys.stderr, hidden=hidden) as bar:
        yield lambda fraction: bar.update(round(_STEPS * fraction) - bar.pos)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one ends the program as usual."""
    stop = threading.Event()

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    usual = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
