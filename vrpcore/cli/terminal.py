"""What every command needs of the terminal: remarks, progress and Ctrl-C."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import click
from rich.cells import cell_len

from vrpcore.io.reading import Choice
from vrpcore.messages import Message, Wording

_STEPS = 1000


class CommandWording(Wording):
    """Advice names the command line's flags."""

    def compose(self, code: str, fields: Mapping[str, Any], advise: bool = True) -> str:
        if code == "unserved" and (remedy := fields["remedy"]).field == "max_reloads":
            count = max(remedy.values.values())
            fields = {
                **fields,
                "advice": Message("remedy-by-flag", label=remedy.label, count=count),
            }
        return super().compose(code, fields, advise)

    def as_option(self, name: str, *settings: str) -> str:
        flag = "--" + {"columns": "column", "tables": "table"}.get(name, name)
        # A real header may hold spaces, so its placeholder is shown in quotation marks.
        values = [f'"{text}"' if text.endswith("=HEADER") else text for text in settings]
        return " ".join(f"{flag} {value}" for value in values) or flag

    def as_setting(self, name: str) -> str:
        return "--" + name.replace("_", "-")

    def as_choice(self, choice: Choice) -> str:
        if choice.option == "sheet":
            return f'--sheet "{choice.values[0]}"'
        if choice.option == "date":
            return f"--date {choice.values[0]}"
        if choice.option == "column":
            return f'--column "{choice.key}={choice.values[0]}"'
        return super().as_choice(choice)


def worded(*messages: str) -> str:
    return CommandWording().as_joined(messages, "\n")


def plain(text: str) -> str:
    """Users' text on one line, without control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (w - cell_len(cell)) for cell, w in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip()


def table(rows: Sequence[Mapping[str, str]]) -> Iterator[str]:
    """Rows of named cells, under their names."""
    return aligned([list(rows[0]), *([*map(plain, row.values())] for row in rows)] if rows else [])


def say(text: str, label: str = "") -> None:
    click.echo(label + plain(worded(text)), err=True)


def warn(text: str) -> None:
    say(text, click.style("Warning: ", fg="yellow"))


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
