"""Running a program that ends when we do, even if we are killed.

A killed process cannot clean up, but the system closes its pipes. So this file runs as a small
process between us and the program, and ends the program when its standard input closes.
It imports nothing of the package, so that it starts at once.
"""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

_PR_SET_PDEATHSIG = 1
KILLED = 128 + 9
"""The exit status of a program that the system killed, as it does when memory runs out."""


@contextmanager
def running(
    command: Sequence[str],
    environment: Mapping[str, str],
    output: IO[bytes] | None = None,
    draft: Path | None = None,
) -> Iterator["subprocess.Popen[bytes]"]:
    """The program until the block ends. If it is cut short, the folder `draft` is removed."""
    with subprocess.Popen(
        [sys.executable, "-I", "-S", __file__, str(draft or ""), *command],
        stdin=subprocess.PIPE,
        stdout=output or subprocess.DEVNULL,
        stderr=output,
        env=environment,
        # Apart from our process group, so that a signal to all of it leaves the watchdog to work.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ) as process:
        try:
            yield process
        finally:
            assert process.stdin
            process.stdin.close()
            process.wait()


def _watch(draft: str, *command: str) -> int:
    tie = _end_with_parent if sys.platform == "linux" else None
    try:
        program = subprocess.Popen(command, stdin=subprocess.DEVNULL, preexec_fn=tie)
    except OSError as error:
        sys.exit(str(error))
    cut_short = threading.Event()

    def end(*_: object) -> None:
        cut_short.set()
        program.kill()

    signal.signal(signal.SIGTERM, end)
    threading.Thread(target=lambda: end(os.read(0, 1)), daemon=True).start()
    status = program.wait()
    if draft and cut_short.is_set():
        shutil.rmtree(draft, ignore_errors=True)
    return status if status >= 0 else 128 - status


def _end_with_parent() -> None:
    """For when the watchdog itself is killed."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, 9)


if __name__ == "__main__":
    sys.exit(_watch(*sys.argv[1:]))
